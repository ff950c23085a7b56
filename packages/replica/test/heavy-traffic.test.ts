import { DEFAULT_PARAMS } from "@quorate/types";
import { expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";
import { validatorAmongPuppets } from "./support/puppet.ts";

test("a commit whose extensions exceed a link's largest message still brings a new node up", async () => {
  const params = { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight: 1n } };
  const cluster = new Cluster(13, { params });
  const wrapApp = (app) => ({
    ...app,
    extendVote: () => ({ voteExtension: new Uint8Array(1 << 20) }),
  });
  const config = { consensus: { timeoutCommitMs: 10_000 } };
  const hub = await cluster.add({ wrapApp, config, withEvidence: false });
  while (cluster.nodes.length < 9) {
    cluster.hub.connect((await cluster.add({ wrapApp, config, withEvidence: false })).id, hub.id);
  }
  await cluster.reach(1);
  const late = await cluster.add({ sentry: true });
  cluster.hub.connect(late.id, hub.id);
  expect(await cluster.reach(1)).toBeLessThan(1000);
});

test("a peer that wants a part beyond a block's last is dropped", async () => {
  const { puppet } = await validatorAmongPuppets();
  await puppet.send("want", { height: 1, blockId: puppet.block("a").id, missing: [1] });
  expect(puppet.drops).toBe(1);
});

test("a mempool too slow for a full block is asked for smaller ones, until they come in time", async () => {
  const cluster = new Cluster(1);
  const node = await cluster.add({ config: { consensus: { timeoutCommitMs: 3000 } } });
  const MS_PER_TX = 3;
  const tx = new Uint8Array(10_000).fill(61, 1);
  node.running.mempool.calls.attach = (stream) => ({
    message({ sum }) {
      if (sum.$case === "hello") stream.send({ sum: { $case: "welcome", value: { cursor: 0 } } });
      if (sum.$case !== "reap") return;
      const txs = Array(Math.floor(sum.value.limits.maxBytes / 10_003)).fill(tx);
      const answer = () => stream.send({ sum: { $case: "reaped", value: { txs, keys: [] } } });
      cluster.clock.after(txs.length * MS_PER_TX, answer);
    },
    closed() {},
  });
  await cluster.reach(2);
  expect((await node.block(1)).txs.length).toBe(0);
  expect((await node.block(2)).txs.length).toBeGreaterThan(100);
});
