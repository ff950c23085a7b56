import { utf8 } from "@quorate/crypto";
import { Txs } from "@quorate/proto/gossip";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { BATCH_BYTES, Channel } from "@quorate/transport";
import { expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";

const numbered = (count, name, bytes = 0) =>
  Array.from({ length: count }, (_, index) => `${name}${index}=`.padEnd(bytes, "."));
const stats = (node) => node.running.mempool.stats();
const offer = (node, txs) =>
  node.site.connect(MempoolDefinition).submit({ txs: txs.map(utf8), skipResults: true });

/** Restarts the node, to list each batch of transactions that reaches it. */
async function tap(node) {
  const batches = [];
  await node.stop();
  node.wrapNetwork = (network) => ({
    ...network,
    start: (handlers) =>
      network.start({
        connected: (link) => handlers.connected(link),
        drained: (link) => handlers.drained(link),
        disconnected: (link) => handlers.disconnected(link),
        received(link, channel, payload) {
          if (channel === Channel.txs) batches.push(Txs.decode(payload));
          handlers.received(link, channel, payload);
        },
      }),
  });
  await node.start();
  return batches;
}

async function expectFirstRoundsSignedByAll(node, first, last) {
  for (let height = first; height <= last; height++) {
    const { round, signatures } = (await node.block(height + 1)).lastCommit;
    expect([round, signatures.filter(({ signature }) => signature?.length).length]).toEqual([0, 4]);
  }
}

test("in a full mesh a flood reaches each node once, and costs no vote", async () => {
  const cluster = new Cluster();
  const nodes = await cluster.addMesh(4);
  const batches = await tap(nodes[3]);
  await cluster.reach(3);
  const first = (await nodes[0].height()) + 1;
  const sent = [];
  for (let wave = 0; wave < 5; wave++) {
    for (const [index, node] of nodes.slice(0, 3).entries()) {
      const txs = numbered(200, `${wave}/${index}/`, 200);
      sent.push(...txs);
      await offer(node, txs);
    }
    await cluster.clock.advance(20);
  }
  await cluster.until(() => nodes.every((node) => stats(node).pendingTxs === 0));
  const last = await nodes[0].height();
  await cluster.reach(last + 1);
  expect(batches.flatMap(({ txs }) => txs).length).toBe(sent.length);
  await expectFirstRoundsSignedByAll(nodes[0], first, last);
  let committed = 0;
  for (let height = first; height <= last; height++) {
    committed += (await nodes[0].block(height)).txs.length;
  }
  expect(committed).toBe(sent.length);
});

test("a batch at the size limit, and the largest transaction, are accepted by a peer", async () => {
  const cluster = new Cluster();
  // Two of four make no block, so the transactions can only have come by gossip.
  const [sender, receiver] = await cluster.addMesh(2);
  const batches = await tap(receiver);
  await cluster.clock.advance(2000);
  const largest = "big=".padEnd(sender.context.config.mempool.maxTxBytes, ".");
  await sender.submit(...numbered(128, "tx", BATCH_BYTES / 128 - 3), largest);
  await cluster.until(() => stats(receiver).pendingTxs === 129, 1000);
  expect(batches.map(({ txs }) => txs.length)).toEqual([128, 1]);
  expect(Txs.encode({ ...batches[0], reached: [] }).finish().length).toBe(BATCH_BYTES);
});

test("a full pool with slow rechecks delays neither votes nor catch-up", async () => {
  const cluster = new Cluster();
  const [peer, ...others] = await cluster.addMesh(3);
  const [size, recheckMs] = [500, 20];
  let isSlow = false;
  const wrapApp = (app) => ({
    ...app,
    prepareProposal: () => ({ txs: [] }),
    async checkTx(request) {
      if (isSlow) await new Promise((resume) => cluster.clock.after(recheckMs, resume));
      return app.checkTx(request);
    },
  });
  const slow = await cluster.add({ wrapApp, config: { mempool: { size, broadcast: false } } });
  const link = (change) => {
    for (const { id } of [peer, ...others]) cluster.hub[change](slow.id, id);
  };
  link("connect");
  await cluster.reach(2);
  await slow.submit(...numbered(size, "tx"));
  isSlow = true;
  const first = await peer.height();
  // One pass over the pool takes ten seconds.
  expect(await cluster.reach(first + 6)).toBeLessThan(6500);
  await expectFirstRoundsSignedByAll(peer, first, first + 5);

  link("disconnect");
  await cluster.reach(first + 18, [peer]);
  link("connect");
  expect(await cluster.reach(first + 18, [slow])).toBeLessThan(2000);
  expect(stats(slow).pendingTxs).toBe(size);
  expect(stats(slow).rechecked).toBeGreaterThan(0);
});

test("a restarted node commits what it acknowledged, and nothing that others committed", async () => {
  const cluster = new Cluster();
  const [node, ...others] = await cluster.addMesh(4);
  await cluster.reach(2);
  await node.submit("spread=1");
  await cluster.clock.advance(0);
  for (const { id } of others) cluster.hub.disconnect(node.id, id);
  await node.submit("alone=1");
  await node.stop();
  await cluster.reach(8, others);
  await node.start();
  for (const { id } of others) cluster.hub.connect(node.id, id);
  await cluster.until(async () => (await others[0].read("alone")) === "1");
  const last = (await others[0].height()) + 8;
  await cluster.reach(last);
  const txs = [];
  for (let height = 1; height <= last; height++) txs.push(...(await node.block(height)).txs);
  expect(txs.map((tx) => Buffer.from(tx).toString())).toEqual(["spread=1", "alone=1"]);
});
