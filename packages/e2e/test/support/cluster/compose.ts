// A Compose project in the cluster's terms: a shared network is a policy, and a service a name.
import { runTool } from "./tools.ts";

/** The file as Compose itself reads it. */
export async function composeConfig(folder) {
  const args = ["--project-directory", folder, "config", "--format", "json"];
  return JSON.parse(await runTool("docker-compose", args));
}

export function composeAsCluster({ name: namespace, services, networks }) {
  const pods = Object.entries(services).map(([name, service]) => {
    const [uid, gid] = service.user.split(":");
    const joined = Object.keys(service.networks).map((network) => [`network/${network}`, "yes"]);
    const check = /:(\d+)(\/\w+)/.exec(service.healthcheck?.test.join(" "));
    return {
      name,
      namespace,
      labels: { name, ...Object.fromEntries(joined) },
      command: [...service.entrypoint, ...service.command],
      uid,
      gid,
      mounts: service.volumes.map((it) => ({ ...it, isWritable: !it.read_only })),
      ...(check && {
        readiness: { port: check[1], path: check[2] },
        liveness: { port: check[1], path: "/health" },
      }),
    };
  });
  const names = pods.map(({ name }) => ({
    kind: "Service",
    metadata: { name, namespace },
    spec: { clusterIP: "None", publishNotReadyAddresses: true, selector: { name } },
  }));
  const policies = Object.keys(networks).map((name) => {
    const podSelector = { matchLabels: { [`network/${name}`]: "yes" } };
    const ingress = [{ from: [{ podSelector }] }];
    return {
      kind: "NetworkPolicy",
      metadata: { name, namespace },
      spec: { podSelector, policyTypes: ["Ingress"], ingress },
    };
  });
  return [[...names, ...policies], pods];
}
