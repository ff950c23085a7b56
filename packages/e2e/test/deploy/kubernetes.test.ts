import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { CONTROL_PLANE, startControlPlane } from "../support/cluster/control-plane.ts";
import {
  generate,
  named,
  ofKind,
  render,
  renderTestnet,
  selects,
} from "../support/cluster/manifests.ts";
import { needTools } from "../support/cluster/tools.ts";
import { CHECKOUT, edit } from "../support/command.ts";
import { eventually } from "../support/rpc.ts";

const workloadsOf = (objects) => ofKind(objects, "StatefulSet", "Deployment");

function saved(object) {
  const file = join(tempDir(), "object.json");
  writeFileSync(file, JSON.stringify(object));
  return file;
}

/** Stands in for the Prometheus Operator's definition, and checks no field. */
function anyOfKind(kind) {
  const [group, plural] = ["monitoring.coreos.com", `${kind.toLowerCase()}s`];
  const schema = {
    openAPIV3Schema: { type: "object", "x-kubernetes-preserve-unknown-fields": true },
  };
  const versions = [{ name: "v1", served: true, storage: true, schema }];
  return {
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    metadata: { name: `${plural}.${group}` },
    spec: { group, scope: "Namespaced", names: { kind, plural }, versions },
  };
}

test("Kubernetes takes each generated folder, and makes its pods under the restricted rules", async (context) => {
  needTools(context, ...CONTROL_PLANE);
  const kubectl = await startControlPlane();
  for (const kind of ["ServiceMonitor", "PrometheusRule"]) {
    await kubectl("apply", "-f", saved(anyOfKind(kind)));
  }
  await eventually(() => kubectl("wait", "--for=condition=Established", "crd", "--all"));
  async function apply(namespace, pods, command, ...flags) {
    const { out } = await generate(command, "--target", "k8s", "--namespace", namespace, ...flags);
    // The second time is an update, and the namespace's rules are in force for all of it.
    for (const _pass of [1, 2]) {
      await kubectl("apply", "--validate=strict", "--warnings-as-errors", "-k", out);
    }
    const made = async () => (await kubectl("-n", namespace, "get", "pods", "-o", "name")).trim();
    await eventually(
      async () => (await made()).split("\n").length === pods,
      `pods of ${namespace}`,
    );
    return out;
  }

  const extras = ["--profile", "production", "--monitoring", "--ingress-domain", "rpc.example.com"];
  await apply("one", 5 + 1, "testnet", "--validators", 1, "--sentries", 0);
  const out = await apply("four", 4 * 7 + 1, "testnet", "--chain-id", 'no: "$(HOME)" #');
  await apply("seven", 7 * 8 + 1, "testnet", "--validators", 7, "--sentries", 3, ...extras);
  const longest = ["--name", "x".repeat(40), "--genesis", join(out, "genesis.json")];
  await apply("joined", 7, "site", ...longest, "--remote-signer", ...extras);

  const validator = join(out, "k8s/base/validator.yaml");
  const dryRun = () => kubectl("apply", "--dry-run=server", "--warnings-as-errors", "-k", out);
  edit(validator, "containerPort: 26659", "containerPort: 26659, hostPort: 26659");
  await expect(dryRun()).rejects.toThrow(/violate PodSecurity "restricted/);
  edit(validator, "hostPort", "noSuchField");
  await expect(dryRun()).rejects.toThrow(/unknown field .*noSuchField/);
});

test.for(["base", "overlays/development", "overlays/production", "light-client"])(
  "every container of k8s/%s is confined, sized and probed",
  async (folder, context) => {
    needTools(context, "kustomize");
    const workloads = workloadsOf(await render(join(CHECKOUT, "k8s", folder)));
    expect(workloads).toHaveLength(folder === "light-client" ? 1 : 6);
    for (const { spec } of workloads) {
      expect(spec.template.spec).toMatchObject({
        automountServiceAccountToken: false,
        securityContext: { runAsNonRoot: true },
        containers: [
          {
            securityContext: { readOnlyRootFilesystem: true, capabilities: { drop: ["ALL"] } },
            resources: { requests: { cpu: expect.any(String), memory: expect.any(String) } },
            readinessProbe: { httpGet: {} },
            livenessProbe: { httpGet: {} },
          },
        ],
      });
    }
  },
);

test("a halted, and so unready, replica keeps its pod and its addresses", async (context) => {
  needTools(context, "kustomize");
  const objects = await render(join(CHECKOUT, "k8s/overlays/production"));
  for (const name of ["sentry", "validator"]) {
    const find = (kind) => ofKind(objects, kind).find(({ metadata }) => metadata.name === name);
    expect(find("Service").spec.publishNotReadyAddresses).toBe(true);
    const [{ livenessProbe, startupProbe }] = find("StatefulSet").spec.template.spec.containers;
    expect([livenessProbe.httpGet.path, startupProbe]).toEqual(["/health", undefined]);
  }
});

test("in production, one pod at a time has a validator's volume, and sentries keep apart", async (context) => {
  needTools(context, "kustomize");
  const objects = await renderTestnet(7, 2, "--profile", "production");
  const validators = workloadsOf(objects).filter(({ metadata }) =>
    metadata.name.includes("validator"),
  );
  expect(validators).toHaveLength(7);
  for (const { kind, spec } of validators) {
    expect([kind, spec.replicas]).toEqual(["StatefulSet", 1]);
    expect(spec.template.spec.containers[0].args[0]).toBe("validator");
    expect(spec.volumeClaimTemplates[0].spec.accessModes).toEqual(["ReadWriteOncePod"]);
  }
  const selectedBy = (selector) =>
    workloadsOf(objects)
      .filter(({ spec }) => selects(selector, spec.template.metadata.labels))
      .map(({ metadata }) => metadata.name);
  const sentry = named(objects, "StatefulSet", "site3-sentry").spec.template.spec;
  const [apart] = sentry.affinity.podAntiAffinity.requiredDuringSchedulingIgnoredDuringExecution;
  for (const { labelSelector } of [apart, ...sentry.topologySpreadConstraints]) {
    expect(selectedBy(labelSelector)).toEqual(["site3-sentry"]);
  }
  const quorum = named(objects, "PodDisruptionBudget", "quorum").spec;
  expect([quorum.maxUnavailable, selectedBy(quorum.selector).length]).toEqual([2, 7]);
  // Kubernetes refuses to evict a pod that two budgets cover.
  const covered = ofKind(objects, "PodDisruptionBudget").flatMap(({ spec }) =>
    selectedBy(spec.selector),
  );
  expect([covered.length, new Set(covered).size]).toEqual([21, 21]);
});

test("a site's autoscaler and Ingress lead to its own gateways", async (context) => {
  needTools(context, "kustomize");
  const objects = await renderTestnet(
    2,
    1,
    "--ingress-domain",
    "example.com",
    "--image",
    "r:5000/q:1.10",
  );
  const name = "site1-rpc-gateway";
  expect(named(objects, "HorizontalPodAutoscaler", name).spec.scaleTargetRef.name).toBe(name);
  expect(named(objects, "Ingress", name).spec.rules).toMatchObject([
    { host: "site1.example.com", http: { paths: [{ backend: { service: { name } } }] } },
  ]);
  const { image } = named(objects, "StatefulSet", name).spec.template.spec.containers[0];
  expect(image).toBe("r:5000/q:1.10");
});
