import { toYaml } from "./assets.ts";
import { type Deployment, type Files, groupBy } from "./deployment.ts";
import type { Home } from "./homes.ts";
import { type Container, PORTS } from "./members.ts";

export const KUSTOMIZATION = {
  apiVersion: "kustomize.config.k8s.io/v1beta1",
  kind: "Kustomization",
};

/** A pod of these finds its config by its own name, so no two share an identity. */
const CONFIG_PER_POD = ["validator", "sentry"];

/** Each role's ConfigMap and Secret, and the files that they are made of. */
function generated(homes: readonly Home[]): { files: Files; generators: object } {
  const files: Files = new Map();
  const configMapGenerator = [];
  const secretGenerator = [];
  for (const [role, alike] of groupBy(homes, ({ member }) => member.role)) {
    const [configs, secrets]: [Files, Files] = [new Map(), new Map()];
    for (const home of alike) {
      const name = CONFIG_PER_POD.includes(role) ? home.member.name : "config";
      if (home.config) configs.set(`${role}/${name}.toml`, home.config);
      for (const [file, text] of home.secrets) secrets.set(`${role}/secrets/${file}`, text);
    }
    if (configs.size)
      configMapGenerator.push({ name: `${role}-config`, files: [...configs.keys()] });
    if (secrets.size) secretGenerator.push({ name: `${role}-secrets`, files: [...secrets.keys()] });
    for (const [path, text] of [...configs, ...secrets]) files.set(path, text);
  }
  return {
    files,
    generators: { configMapGenerator, ...(secretGenerator.length && { secretGenerator }) },
  };
}

/** A peer dials one node key at one address, so each sentry has a load balancer of its own. */
function publicService({ name }: Container, ordinal: number): object {
  return {
    apiVersion: "v1",
    kind: "Service",
    metadata: { name: `sentry-${ordinal}-public` },
    spec: {
      type: "LoadBalancer",
      // Keeps the callers' addresses, which peer exchange and its limits go by.
      externalTrafficPolicy: "Local",
      publishNotReadyAddresses: true,
      selector: { "statefulset.kubernetes.io/pod-name": name },
      ports: [{ name: "p2p", port: PORTS.p2p }],
    },
  };
}

function hostPatch(host: string): object {
  const patch = toYaml([{ op: "replace", path: "/spec/rules/0/host", value: host }]);
  return { target: { kind: "Ingress" }, patch };
}

export function siteFiles(site: string, homes: readonly Home[], deployment: Deployment): Files {
  const { profile, ingressDomain } = deployment.flags;
  const { files, generators } = generated(homes);
  const sentries = homes.map(({ member }) => member).filter(({ role }) => role === "sentry");
  const resources = [`../k8s/overlays/${profile}`];
  if (deployment.isPublic) {
    files.set("public.yaml", toYaml(...sentries.map(publicService)));
    resources.push("public.yaml");
  }
  const components = [
    ...(sentries.length === 0 ? ["../k8s/components/no-sentries"] : []),
    ...(ingressDomain ? ["../k8s/components/ingress"] : []),
  ];
  const kustomization = {
    ...KUSTOMIZATION,
    namePrefix: `${site}-`,
    labels: [{ pairs: { "app.kubernetes.io/instance": site }, includeSelectors: true }],
    resources,
    components,
    ...(sentries.length > 0 && { replicas: [{ name: "sentry", count: sentries.length }] }),
    ...(ingressDomain && { patches: [hostPatch(`${site}.${ingressDomain}`)] }),
    ...generators,
  };
  return files.set("kustomization.yaml", toYaml(kustomization));
}

export function lightClientFiles(homes: readonly Home[]): Files {
  const { files, generators } = generated(homes);
  const kustomization = { ...KUSTOMIZATION, resources: ["../k8s/light-client"], ...generators };
  return files.set("kustomization.yaml", toYaml(kustomization));
}
