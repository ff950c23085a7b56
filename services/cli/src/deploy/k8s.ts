import { UserError } from "@quorate/runtime";
import { parse } from "yaml";
import { readAsset, readAssets, toYaml } from "./assets.ts";
import { type Deployment, type Files, groupBy } from "./deployment.ts";
import type { Home } from "./homes.ts";
import { KUSTOMIZATION, lightClientFiles, siteFiles } from "./k8s-site.ts";

/** `kubectl apply` copies each object, as JSON, into an annotation of at most 256 KiB. */
const MAX_GENESIS_BYTES = 250_000;

function namespaceObjects({ flags, layout }: Deployment): object[] {
  const labels = {
    "pod-security.kubernetes.io/enforce": "restricted",
    "pod-security.kubernetes.io/warn": "restricted",
  };
  return [
    { apiVersion: "v1", kind: "Namespace", metadata: { name: flags.namespace, labels } },
    {
      apiVersion: "networking.k8s.io/v1",
      kind: "NetworkPolicy",
      metadata: { name: "deny-all" },
      spec: { podSelector: {}, policyTypes: ["Ingress", "Egress"] },
    },
    {
      apiVersion: "policy/v1",
      kind: "PodDisruptionBudget",
      metadata: { name: "quorum" },
      spec: {
        // Under four validators none can be spared, but nodes must still be able to drain.
        maxUnavailable: Math.max(1, Math.floor((layout.validators - 1) / 3)),
        unhealthyPodEvictionPolicy: "AlwaysAllow",
        selector: { matchLabels: { "app.kubernetes.io/component": "validator" } },
      },
    },
  ];
}

function imageOverride(image: string): object {
  const [, newName, newTag, digest] = /^([^@]+?)(?::([^:/@]+))?(?:@(.+))?$/.exec(image) ?? [];
  return { name: "quorate", newName, newTag, digest };
}

function monitoringFiles(): Files {
  const rules = {
    apiVersion: "monitoring.coreos.com/v1",
    kind: "PrometheusRule",
    metadata: { name: "quorate" },
    spec: parse(readAsset("deploy/monitoring/alerts.yaml")),
  };
  const options = { labels: { grafana_dashboard: "1" }, disableNameSuffixHash: true };
  const kustomization = {
    ...KUSTOMIZATION,
    resources: ["alerts.yaml"],
    components: ["../k8s/components/monitoring"],
    configMapGenerator: [{ name: "dashboard", files: ["quorate.json"], options }],
  };
  return new Map([
    ["alerts.yaml", toYaml(rules)],
    ["quorate.json", readAsset("deploy/monitoring/dashboard.json")],
    ["kustomization.yaml", toYaml(kustomization)],
  ]);
}

function requireSmallGenesis(genesis: string): void {
  // Go writes these three as six characters each.
  const bytes = Buffer.byteLength(JSON.stringify(genesis).replace(/[<>&]/g, "\\u0000"));
  if (bytes <= MAX_GENESIS_BYTES) return;
  throw new UserError(
    `the genesis takes ${bytes} bytes in a ConfigMap, and kubectl can apply ${MAX_GENESIS_BYTES}: ` +
      "copy it into your image, and give its path there with --genesis-in-image",
  );
}

export function kubernetesFiles(deployment: Deployment, homes: readonly Home[]): Files {
  const { flags, genesis, genesisInImage } = deployment;
  const folders = new Map<string, Files>();
  for (const [group, own] of groupBy(homes, ({ member }) => member.group)) {
    const isSite = own[0]?.member.site !== null;
    folders.set(group, isSite ? siteFiles(group, own, deployment) : lightClientFiles(own));
  }
  if (flags.monitoring) folders.set("monitoring", monitoringFiles());

  const files = readAssets("k8s");
  for (const [folder, inside] of folders) {
    for (const [path, text] of inside) files.set(`${folder}/${path}`, text);
  }
  if (!genesisInImage) {
    requireSmallGenesis(genesis);
    files.set("genesis.json", genesis);
  }
  const kustomization = {
    ...KUSTOMIZATION,
    namespace: flags.namespace,
    images: [imageOverride(flags.image)],
    resources: ["namespace.yaml", ...folders.keys()],
    ...(!genesisInImage && { configMapGenerator: [{ name: "genesis", files: ["genesis.json"] }] }),
  };
  files.set("namespace.yaml", toYaml(...namespaceObjects(deployment)));
  return files.set("kustomization.yaml", toYaml(kustomization));
}
