import { wholeTable } from "@quorate/storage";
import { commitFromProto, DEFAULT_PARAMS, SECOND, votesOf, voteToProto } from "@quorate/types";
import { expect, test } from "vitest";
import { ChainStore } from "../src/chain/store.ts";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH, Table } from "../src/chain/tables.ts";
import { Cluster } from "./support/cluster.ts";
import { SnapshotApp } from "./support/snapshot-app.ts";

const FAST = { createEmptyBlocksIntervalMs: 100 };
const SHORT_EVIDENCE = { ...DEFAULT_PARAMS.evidence, maxAgeNumBlocks: 30n, maxAgeDuration: SECOND };
const PARAMS = {
  ...DEFAULT_PARAMS,
  evidence: SHORT_EVIDENCE,
  abci: { voteExtensionsEnableHeight: 1n },
};

function keepingLast(count) {
  return new SnapshotApp((calls, app) => ({
    commit: () =>
      calls.commit() && { retainHeight: count && Math.max(1, app.state.height - count + 1) },
  }));
}

/** Watches the chain store that the node opens at its next start. */
async function watchStore(node) {
  const watched = { writes: [] };
  await node.stop();
  const { disk } = node;
  node.disk = Object.create(disk);
  for (const name of ["read", "replace", "openLog", "locate"])
    node.disk[name] = disk[name].bind(disk);
  node.disk.openStore = async (path, version) => {
    const store = await disk.openStore(path, version);
    if (path !== "data/chain") return store;
    watched.store = store;
    const write = (changes) => watched.writes.push(changes) && store.write(changes);
    return {
      get: store.get.bind(store),
      range: store.range.bind(store),
      close: () => store.close(),
      write,
    };
  };
  await node.start();
  return watched;
}

async function loneValidator({ app = keepingLast(0), retainBlocks = 0, params = PARAMS } = {}) {
  const cluster = new Cluster(1, { params });
  const config = { consensus: FAST, storage: { retainBlocks } };
  return { cluster, node: await cluster.add({ config, wrapApp: app.wrapApp }) };
}

test("under steady load, every table of the store levels off", async () => {
  const { cluster, node } = await loneValidator({ app: keepingLast(10) });
  const { store } = await watchStore(node);
  await cluster.clock.advance(1000);
  const peakUntil = async (height) => {
    const peak = {};
    await cluster.until(async () => {
      await node.submit(`at=${cluster.clock.elapsedMs()}`.padEnd(200, "."));
      for (const [name, table] of Object.entries(Table)) {
        peak[name] = Math.max(peak[name] ?? 0, [...store.range(wholeTable(table))].length);
      }
      return (await node.height()) >= height;
    });
    return peak;
  };
  const [early, late] = [await peakUntil(500), await peakUntil(1000)];
  expect(early.seenCommit).toBeGreaterThan(10);
  for (const name of Object.keys(Table)) expect(late[name], name).toBeLessThan(early[name] + 3);
  expect(late.meta).toBeLessThan(250);
});

test.each([
  ["the application alone", 10, 0, 10],
  ["the operator alone", 0, 20, 20],
  ["both, the application wanting more", 40, 5, 40],
  ["both, the operator wanting more", 5, 40, 40],
  ["an application that names a height to come", -50, 0, 2],
  ["neither", 0, 0, Infinity],
])("pruning by %s", async (_, appKeeps, retainBlocks, kept) => {
  const cluster = new Cluster(1, { params: PARAMS });
  const validator = await cluster.add({
    config: { consensus: FAST },
    wrapApp: keepingLast(0).wrapApp,
  });
  const { wrapApp } = keepingLast(appKeeps);
  const node = await cluster.add({ sentry: true, config: { storage: { retainBlocks } }, wrapApp });
  cluster.hub.connect(node.id, validator.id);
  await cluster.until(async () => (await node.height()) >= 60);
  await validator.stop();
  await cluster.clock.advance(10_000);
  expect(await node.earliest()).toBe(Math.max(1, (await node.height()) + 1 - kept));
});

test("a long history goes in small steps, while blocks are still made", async () => {
  const { cluster, node } = await loneValidator();
  await cluster.reach(1000);
  node.config.storage.retainBlocks = 5;
  node.config.consensus = { createEmptyBlocksIntervalMs: 20 };
  const { writes } = await watchStore(node);
  await cluster.until(async () => (await node.earliest()) > 990);

  const isStep = (changes) => changes.filter(({ value }) => !value).length > 100;
  const [first, last] = [writes.findIndex(isStep), writes.findLastIndex(isStep)];
  expect(Math.max(...writes.map(({ length }) => length))).toBeLessThan(500);
  expect(writes.slice(first, last).filter((changes) => !isStep(changes))).not.toEqual([]);
});

test("a pruned height is refused with the lowest one available, also after a restart", async () => {
  const { cluster, node } = await loneValidator({ retainBlocks: 5 });
  await cluster.reach(150);
  await node.stop();
  await node.start();
  const block = await node.earliest();
  const [{ header }] = (await node.chain.blockMetas({ first: 1, last: 1000 })).metas;
  // What evidence needs outlasts the blocks.
  expect(header.height).toBeGreaterThan(1);
  expect(header.height).toBeLessThan(Math.min(block, (await node.height()) - 30));
  const lowest = {
    block,
    results: block,
    params: block,
    commit: header.height,
    validators: header.height,
  };
  for (const [call, height] of Object.entries(lowest)) {
    await expect(node.chain[call]({ height })).resolves.toBeDefined();
    await expect(node.chain[call]({ height: height - 1 })).rejects.toThrow(
      `height ${height - 1} is not available, lowest height is ${height}`,
    );
  }
  await cluster.reach(160);
});

test("a pruned node and a whole one agree on the proposer order", async () => {
  const cluster = new Cluster(3, { params: PARAMS });
  const [whole] = await cluster.addMesh(3, { config: { consensus: FAST } });
  const pruned = await cluster.add({ sentry: true, config: { storage: { retainBlocks: 2 } } });
  cluster.hub.connect(pruned.id, whole.id);
  await cluster.reach(110);
  await pruned.stop();
  await pruned.start();
  for (let height = 85; height <= 110; height++) {
    expect(await pruned.chain.validators({ height })).toEqual(
      await whole.chain.validators({ height }),
    );
  }
  await expect(pruned.chain.validators({ height: 40 })).rejects.toThrow("not available");
});

test("an application that has lost its state cannot be replayed from a pruned chain, and is told so", async () => {
  const { cluster, node } = await loneValidator({ retainBlocks: 5 });
  await cluster.reach(50);
  await node.stop();
  node.wrapApp = keepingLast(0).wrapApp;
  await expect(node.start()).rejects.toThrow(/at height 0, but the lowest stored block is \d\d/);
});

test("a node whose peers have all pruned the block that it needs says so", async () => {
  const { cluster, node: validator } = await loneValidator({ retainBlocks: 5 });
  await cluster.reach(50);
  const node = await cluster.add({ sentry: true, wrapApp: keepingLast(0).wrapApp });
  cluster.hub.connect(node.id, validator.id);
  await cluster.reach(55, [validator]);
  expect(node.running.replica.readiness().why).toMatch(/^no peer has block 1, .*statesync.enable/);
  expect(node.logged("cannot catch up")).toHaveLength(1);
});

test("pruning while older headers are being written leaves no hole", async () => {
  const { cluster, node } = await loneValidator({ retainBlocks: 5 });
  await cluster.reach(150);
  await node.stop();
  const database = await node.disk.openStore(CHAIN_STORE_PATH, CHAIN_FORMAT_VERSION);
  const store = new ChainStore(database, cluster.genesis);
  const state = store.loadState();
  const lowest = store.firstHeader;
  const kept = {
    header: { ...store.meta(lowest).header, height: lowest - 1 },
    commit: { ...store.canonicalCommit(lowest), height: lowest - 1 },
    evidence: [],
    validators: store.validatorsAt(lowest),
  };
  const params = { ...PARAMS, evidence: { ...SHORT_EVIDENCE, maxAgeNumBlocks: 1n } };
  await Promise.all([store.prepend([kept]), store.pruneSome(state.height, { ...state, params })]);
  for (let height = store.firstHeader; height <= state.lastHeight; height++) {
    expect(store.meta(height).header.height).toBe(height);
  }
});

test("a conflict whose header is pruned counts as expired, though the earliest block is recent", async () => {
  const evidence = { ...SHORT_EVIDENCE, maxAgeDuration: 10n * SECOND };
  const { cluster, node } = await loneValidator({
    retainBlocks: 5,
    params: { ...PARAMS, evidence },
  });
  await cluster.reach(3);
  const { signedHeader } = await node.chain.commit({ height: 2 });
  const vote = voteToProto(votesOf(commitFromProto(signedHeader.commit))[0]);
  await cluster.reach(150);
  await expect(node.chain.commit({ height: 2 })).rejects.toThrow("not available");
  await node.running.evidence.calls.report({
    first: vote,
    second: { ...vote, blockId: undefined },
  });
  expect(node.running.evidence.stats().outcomes).toEqual({ expired: 1 });
});

test.each([
  ["was already pruning", 5, 10],
  ["begins to prune only then", 0, 12],
])(
  "a height that the application named once holds after a restart, if the operator %s",
  async (_, retainBlocks, stopAt) => {
    const app = new SnapshotApp((calls, self) => ({
      commit: () => calls.commit() && { retainHeight: self.state.height === 10 ? 8 : 0 },
    }));
    const { cluster, node } = await loneValidator({ app, retainBlocks });
    await cluster.reach(stopAt);
    await node.stop();
    node.config.storage.retainBlocks = 5;
    await node.start();
    await cluster.reach(100);
    expect(await node.earliest()).toBe(8);
  },
);
