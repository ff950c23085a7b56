import { expect, test } from "vitest";
import { commit, startAll } from "../support/cluster/client.ts";
import { Cluster } from "../support/cluster/cluster.ts";
import { composeAsCluster, composeConfig } from "../support/cluster/compose.ts";
import { filesOf, generate, named, ofKind, renderTestnet } from "../support/cluster/manifests.ts";
import { startPrometheus } from "../support/cluster/prometheus.ts";
import { needNamespaces, needTools } from "../support/cluster/tools.ts";
import { txParams } from "../support/rpc.ts";

const SITES = [0, 1, 2, 3];
const PORTS = [80, 4222, 8222, 8888, 26656, 26657, 26659, 26660, 26670];
const LIGHT = "http://light-client.quorate:8888";
const gateway = (site) => `http://site${site}-rpc-gateway.quorate:26657`;

async function expectIsolation(cluster, prometheus) {
  const labelled = (component) => ({
    "app.kubernetes.io/name": "quorate",
    "app.kubernetes.io/instance": "site0",
    "app.kubernetes.io/component": component,
  });
  await cluster.start(
    { name: "signer", namespace: "quorate", labels: labelled("signer") },
    { name: "neighbour", namespace: "quorate", labels: {} },
    { name: "impostor", namespace: "default", labels: labelled("signer") },
  );
  const sentries = SITES.flatMap((site) => [0, 1].map((at) => `site${site}-sentry-${at}:26656`));
  const gateways = SITES.map((site) => `site${site}-rpc-gateway-0:26657`);
  const open = [...sentries, ...gateways, "light-client-0:8888"];
  const ownOpen = open.filter((target) => target.startsWith("site0"));
  const [bus, pools] = ["site0-nats-0:4222", ["site0-mempool-0:26670", "site0-evidence-0:26670"]];
  const reads = ["site0-sentry-0:26670", "site0-sentry-1:26670"];
  const scraped = [...cluster.pods, { name: "signer" }];
  const expected = {
    outsider: open,
    impostor: open,
    neighbour: [],
    prometheus: [...open, ...scraped.map(({ name }) => `${name}:26660`)],
    signer: [...ownOpen, "site0-validator-0:26659"],
    "site0-validator-0": [...ownOpen, bus, ...pools],
    "site0-sentry-0": [...sentries, gateways[0], bus, ...pools],
    "site0-mempool-0": [...ownOpen, bus],
    "site0-evidence-0": [...ownOpen, bus, ...reads],
    "site0-rpc-gateway-0": [...ownOpen, bus, ...pools, ...reads],
    "light-client-0": gateways,
  };
  const strangers = ["outsider", "impostor", prometheus.host.pod.name];
  const nameOf = (target) => target.split(":")[0];
  for (const [name, targets] of Object.entries(expected)) {
    const source = cluster.hosts.find(({ pod }) => pod.name === name);
    const reached = await cluster.reachableFrom(source, PORTS);
    const [outside, inside] = [true, false].map((wanted) =>
      reached.filter((target) => strangers.includes(nameOf(target)) === wanted),
    );
    expect(inside, name).toEqual(targets.filter((target) => nameOf(target) !== name).sort());
    expect(outside.length > 0, name).toBe(strangers.includes(name) || name.includes("sentry"));
  }
}

async function expectMonitoring(cluster, { api, query }) {
  const up = () => query('up{job="quorate"} == 1');
  const names = cluster.pods.map(({ name }) => name).filter((name) => !name.includes("nats"));
  await cluster.until(async () => (await up()).length === names.length);
  expect((await up()).map(({ metric }) => metric.instance).sort()).toEqual(names.sort());

  const [[, json]] = filesOf(named(cluster.objects, "ConfigMap", "dashboard"));
  const queries = JSON.parse(json).panels.flatMap(({ targets }) => targets.map(({ expr }) => expr));
  for (const text of queries) {
    const filled = text.replaceAll("$chain", ".+").replaceAll("$__rate_interval", "1m");
    await cluster.until(async () => (await query(filled)).length > 0, `data for ${filled}`);
  }
  const rules = JSON.stringify(named(cluster.objects, "PrometheusRule", "quorate").spec);
  const used = new Set(`${json}${rules}`.match(/\b(quorate|cometbft|process)_\w+/g));
  expect(await api("label/__name__/values")).toEqual(expect.arrayContaining([...used]));

  const evaluated = async () => (await api("rules")).groups[0].rules;
  await cluster.until(async () => (await evaluated()).every(({ health }) => health === "ok"));
  expect((await evaluated()).filter(({ state }) => state === "firing")).toEqual([]);
}

test("the default network's manifests run, isolated and monitored", {
  timeout: 600_000,
}, async (context) => {
  needNamespaces(context);
  needTools(context, "prometheus");
  const cluster = await Cluster.create(await renderTestnet(4, 2, "--monitoring"));
  expect(cluster.pods).toHaveLength(4 * 7 + 1);
  const client = await startAll(cluster);
  const prometheus = await startPrometheus(cluster);
  await commit(cluster, client, gateway(1), "deployed", [...SITES.map(gateway), LIGHT]);
  // The light proxy answers only with what it has verified.
  const [{ hash }] = (await client.rpc(gateway(0), "tx_search", { query: "tx.height > 0" })).txs;
  const params = { hash: Buffer.from(hash, "hex").toString("base64"), prove: true };
  const proved = await cluster.until(() => client.rpc(LIGHT, "tx", params));
  expect(proved).toMatchObject(txParams("deployed=yes"));

  await expectMonitoring(cluster, prometheus);
  await expectIsolation(cluster, prometheus);

  const secrets = ofKind(cluster.objects, "Secret").flatMap(filesOf);
  const keys = secrets.flatMap(([name, text]) => {
    if (name.endsWith(".json")) return JSON.parse(text).priv_key.value;
    return name.endsWith(".key") ? text.split("\n")[2] : [];
  });
  const running = cluster.find(/^quorate\/.*-\d$/);
  const logs = running.map(({ container }) => container.stdout + container.stderr).join();
  const plain = logs + JSON.stringify(cluster.objects.filter(({ kind }) => kind !== "Secret"));
  expect(keys).toHaveLength(4 * (1 + 3 + 6));
  expect(keys.filter((key) => plain.includes(key))).toEqual([]);
  const exits = await Promise.all(running.map(({ container }) => container.terminate()));
  // NATS 2.9 ends with 1 when it is asked to.
  expect(exits.filter((_, at) => !running[at].pod.name.includes("nats"))).toEqual(
    Array(25).fill(0),
  );
});

test("validators without sentries peer with each other", async (context) => {
  needNamespaces(context);
  const cluster = await Cluster.create(await renderTestnet(2, 0, "--profile", "production"));
  await commit(cluster, await startAll(cluster), gateway(0), "direct", [gateway(1), LIGHT]);
  const reached = await cluster.reachableFrom(cluster.find(/outsider/)[0], PORTS);
  expect(reached).toEqual([
    "light-client-0:8888",
    "site0-rpc-gateway-0:26657",
    "site1-rpc-gateway-0:26657",
  ]);
});

const specOf = (objects, name) => named(objects, "StatefulSet", name).spec.template.spec;
const containerOf = (objects, name) => specOf(objects, name).containers[0];

test.for([
  [
    "a container's port",
    (objects) => [containerOf(objects, "site0-mempool").ports[0], { containerPort: 26661 }],
    /site0-mempool-0 fails a probe.*ECONNREFUSED/,
  ],
  [
    "a Service's port",
    (objects) => [named(objects, "Service", "site0-rpc-gateway").spec.ports[0], { port: 80 }],
    /light-client-0 was refused at 10\.96.*:26657/,
  ],
  [
    "a probe's path",
    (objects) => [containerOf(objects, "site0-sentry").livenessProbe.httpGet, { path: "/live" }],
    /site0-sentry-0 fails a probe.*404/,
  ],
  [
    "a mount's path",
    (objects) => [
      containerOf(objects, "site0-validator").volumeMounts.find(({ name }) => name === "data"),
      { mountPath: "/data" },
    ],
    /site0-validator-0 ended with 1:.*cannot write in home/s,
  ],
  [
    "a policy",
    (objects) => [named(objects, "NetworkPolicy", "site0-mempool").spec, { ingress: [] }],
    /was refused at site0-mempool-0:26670/,
  ],
])("a mistake in %s keeps the network from coming up", async ([, mistake, why], context) => {
  needNamespaces(context);
  const objects = await renderTestnet(1, 1);
  Object.assign(...mistake(objects));
  await expect(startAll(await Cluster.create(objects))).rejects.toThrow(why);
});

test("the Compose file's services run", async (context) => {
  needNamespaces(context);
  needTools(context, "docker-compose");
  const { out } = await generate(
    "testnet",
    "--target",
    "compose",
    "--validators",
    2,
    "--sentries",
    1,
  );
  const config = await composeConfig(out);
  const cluster = await Cluster.create(...composeAsCluster(config));
  await startAll(cluster);
  const hostOf = (name) => cluster.hosts.find(({ pod }) => pod.name === name);
  const published = Object.entries(config.services).flatMap(([name, { ports = [] }]) =>
    ports.map((it) => [
      `${it.host_ip}:${it.published}`,
      `http://${hostOf(name).address}:${it.target}`,
    ]),
  );
  const [first, ...others] = published.sort().map(([, url]) => url);
  expect(published.map(([at]) => at)).toEqual([57, 58, 59].map((end) => `127.0.0.1:266${end}`));
  await commit(cluster, cluster.kubelet, first, "composed", others);
  const [, ...check] = config.services["site0-validator"].healthcheck.test;
  expect(await cluster.exec(hostOf("site0-validator"), ...check)).toMatchObject({ code: 0 });
  const reached = await cluster.reachableFrom(hostOf("site1-sentry0"), [26660]);
  expect(reached.filter((target) => target.startsWith("site0"))).toEqual(["site0-sentry0:26660"]);
});
