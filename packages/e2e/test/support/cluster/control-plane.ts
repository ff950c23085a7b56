// Kubernetes' own API server and controllers, on loopback. With no nodes, pods are made but not run.
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePorts, tempDir } from "@quorate/testkit";
import { onTestFailed, onTestFinished } from "vitest";
import { Running, tail } from "../command.ts";
import { eventually } from "../rpc.ts";
import { pathOf, runTool } from "./tools.ts";

export const CONTROL_PLANE = ["etcd", "kube-apiserver", "kube-controller-manager", "kubectl"];

function start(tool, flags) {
  const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
  const running = new Running(args, { program: [pathOf(tool)] });
  onTestFailed(() => console.error(tail(running.stderr, 3)));
  onTestFinished(() => running.stop("SIGKILL"));
  return running;
}

/** Gives a function that runs kubectl against it. */
export async function startControlPlane() {
  const folder = tempDir();
  function save(name, text) {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  }
  const [port, ...etcdPorts] = await freePorts(3);
  const [clients, peers] = etcdPorts.map((each) => `http://127.0.0.1:${each}`);
  const token = randomUUID();
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const key = save("key.pem", privateKey.export({ format: "pem", type: "sec1" }));
  const server = `https://127.0.0.1:${port}`;
  const kubeconfig = save(
    "kubeconfig",
    JSON.stringify({
      clusters: [{ name: "test", cluster: { server, "insecure-skip-tls-verify": true } }],
      users: [{ name: "test", user: { token } }],
      contexts: [{ name: "test", context: { cluster: "test", user: "test" } }],
      "current-context": "test",
    }),
  );
  const own = [`--kubeconfig=${kubeconfig}`, `--cache-dir=${folder}/cache`];
  const kubectl = (...args) => runTool("kubectl", [...own, ...args]);

  start("etcd", {
    "data-dir": join(folder, "etcd"),
    "listen-client-urls": clients,
    "advertise-client-urls": clients,
    "listen-peer-urls": peers,
    "initial-advertise-peer-urls": peers,
    "initial-cluster": `default=${peers}`,
  });
  const apiServer = start("kube-apiserver", {
    "etcd-servers": clients,
    "bind-address": "127.0.0.1",
    "advertise-address": "127.0.0.1",
    "endpoint-reconciler-type": "none",
    "secure-port": port,
    "cert-dir": join(folder, "certificates"),
    "token-auth-file": save("tokens", `${token},test,1,system:masters\n`),
    "service-account-issuer": server,
    "service-account-key-file": key,
    "service-account-signing-key-file": key,
    "service-cluster-ip-range": "10.96.0.0/16",
  });
  await apiServer.whileAlive(eventually(() => kubectl("get", "--raw", "/readyz")));
  start("kube-controller-manager", {
    kubeconfig,
    controllers: "statefulset,deployment,replicaset,serviceaccount",
    "leader-elect": false,
    "secure-port": 0,
    "kube-api-qps": 500,
  });
  return kubectl;
}
