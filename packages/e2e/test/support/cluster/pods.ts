// What the controllers and the kubelet make of a workload: its pods, and their mounted files.
import { chmodSync, chownSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { filesOf, ofKind } from "./manifests.ts";

export function emptyVolume(group) {
  const folder = tempDir();
  chownSync(folder, 0, group);
  chmodSync(folder, 0o2775);
  return folder;
}

function projectedVolume({ configMap, secret }, objects, namespace, group) {
  const { name, secretName = name, optional, defaultMode = 0o644 } = configMap ?? secret;
  const source = ofKind(objects, secret ? "Secret" : "ConfigMap").find(
    ({ metadata }) => metadata.name === secretName && metadata.namespace === namespace,
  );
  if (!source && !optional) throw new Error(`a volume names ${secretName}, which does not exist`);
  const folder = emptyVolume(group);
  for (const [file, text] of source ? filesOf(source) : []) {
    writeFileSync(join(folder, file), text);
    chmodSync(join(folder, file), defaultMode);
  }
  return folder;
}

function mountsOf({ metadata, spec }, objects, expand) {
  const { containers, volumes, securityContext } = spec.template.spec;
  const group = securityContext.fsGroup ?? 0;
  return containers[0].volumeMounts.map(({ name, mountPath: target, subPathExpr }) => {
    if (spec.volumeClaimTemplates?.some((claim) => claim.metadata.name === name)) {
      return { source: emptyVolume(group), target, isWritable: true };
    }
    const volume = volumes.find((each) => each.name === name);
    const folder = projectedVolume(volume, objects, metadata.namespace, group);
    const source = join(folder, expand(subPathExpr ?? ""));
    // The kubelet makes a folder of a sub-path that does not exist.
    if (!existsSync(source)) mkdirSync(source);
    return { source, target };
  });
}

export function podOf(workload, ordinal, objects) {
  const { metadata, spec } = workload.spec.template;
  const [container, ...others] = [...spec.containers, ...(spec.initContainers ?? [])];
  if (others.length > 0) throw new Error("a pod of several containers is not modelled");
  const name = `${workload.metadata.name}-${ordinal}`;
  const fields = { "metadata.name": name };
  const env = Object.fromEntries(
    (container.env ?? []).map((it) => [
      it.name,
      it.value ?? fields[it.valueFrom.fieldRef.fieldPath],
    ]),
  );
  const expand = (text) => text.replace(/\$\((\w+)\)/g, (whole, key) => env[key] ?? whole);
  const ports = Object.fromEntries(container.ports.map((it) => [it.name, it.containerPort]));
  const probe = (given) =>
    given && { path: given.httpGet.path, port: ports[given.httpGet.port] ?? given.httpGet.port };
  return {
    name,
    namespace: workload.metadata.namespace,
    labels: { ...metadata.labels, "statefulset.kubernetes.io/pod-name": name },
    subdomain: workload.spec.serviceName,
    command: [...container.command, ...container.args].map(expand),
    env,
    uid: spec.securityContext.runAsUser,
    gid: spec.securityContext.runAsGroup,
    mounts: mountsOf(workload, objects, expand),
    ports,
    readiness: probe(container.readinessProbe),
    liveness: probe(container.livenessProbe),
  };
}

export function podsOf(objects) {
  return ofKind(objects, "StatefulSet", "Deployment").flatMap((workload) =>
    Array.from({ length: workload.spec.replicas ?? 1 }, (_, at) => podOf(workload, at, objects)),
  );
}
