import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commit, OUTSIDER, startAll } from "../support/cluster/client.ts";
import { Cluster } from "../support/cluster/cluster.ts";
import { named, renderTestnet } from "../support/cluster/manifests.ts";
import { podOf } from "../support/cluster/pods.ts";
import { needNamespaces } from "../support/cluster/tools.ts";

const [FIRST, SECOND] = [0, 1].map((site) => `http://site${site}-rpc-gateway.quorate:26657`);
const LIGHT = "http://light-client.quorate:8888";

/** Two validators, so that neither can make a block without the other. */
async function twoSites(context) {
  needNamespaces(context);
  return Cluster.create(await renderTestnet(2, 1, "--profile", "production"));
}

// Each wait of a cluster also fails if any pod ends or fails its liveness probe.
test("pods start cold in any order, alive but unready until the chain moves", async (context) => {
  const cluster = await twoSites(context);
  const start = (pattern) =>
    cluster.start(...cluster.pods.filter(({ name }) => pattern.test(name)));

  const [light, validator] = await start(/light-client|site0-validator/).then((hosts) =>
    hosts.sort((a, b) => a.pod.name.localeCompare(b.pod.name)),
  );
  const early = await start(/site1-(rpc-gateway|mempool|evidence)/);
  await cluster.until(() => /no peers/.test(validator.why) && early.every(({ why }) => why));
  await start(/site0-sentry/);
  await cluster.until(() => /stuck at height 1/.test(validator.why));
  expect(await cluster.probe(validator, "liveness")).toMatchObject({ status: 200 });
  expect([validator, light, ...early].filter(({ isReady }) => isReady)).toEqual([]);

  await start(/site1-(sentry|validator)|site0-(rpc-gateway|mempool|evidence)/);
  await cluster.until(() => validator.isReady);
  await start(/nats/);
  await cluster.allReady();
  const client = cluster.agentIn((await cluster.start(OUTSIDER))[0]);
  await commit(cluster, client, SECOND, "cold", [FIRST, LIGHT]);
});

test("pods that vanish without a word come back at other addresses", async (context) => {
  const cluster = await twoSites(context);
  const client = await startAll(cluster);
  const lost = cluster.find(/site0-(sentry|mempool|evidence|nats)/);
  for (const host of lost) await cluster.remove(host);
  await cluster.start(...lost.map(({ pod }) => pod));
  await cluster.allReady();
  await commit(cluster, client, FIRST, "moved", [FIRST, SECOND, LIGHT]);
});

test("a second pod of a validator signs nothing", async (context) => {
  const cluster = await twoSites(context);
  const client = await startAll(cluster);
  await commit(cluster, client, FIRST, "before", [SECOND]);
  const [old] = cluster.find(/site0-validator/);
  const workload = named(cluster.objects, "StatefulSet", "site0-validator");
  async function refusalOf(pod) {
    const [host] = await cluster.start({ ...pod, mayExit: true });
    await cluster.until(() => host.container.exit !== undefined);
    await cluster.remove(host);
    expect(host.container.exit).toBe(1);
    return host.container.stderr;
  }

  expect(await refusalOf(old.pod), "on the same volume").toMatch(/already in use/);
  expect(await refusalOf(podOf(workload, 1, cluster.objects)), "scaled up").toMatch(/config\.toml/);

  const onNewVolume = podOf(workload, 0, cluster.objects);
  const { source } = onNewVolume.mounts.find(({ isWritable }) => isWritable);
  for (const _restart of [1, 2]) {
    expect(await refusalOf(onNewVolume)).toMatch(/this key signed height 1, but .* is blank/);
  }
  expect(JSON.parse(readFileSync(join(source, "priv_validator_state.json"))).height).toBe("0");
  await commit(cluster, client, FIRST, "beside", [SECOND]);

  await old.container.terminate();
  await cluster.remove(old);
  await cluster.start(old.pod);
  await commit(cluster, client, FIRST, "replaced", [SECOND]);
});
