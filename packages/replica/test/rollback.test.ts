import { addressOf, toHex, utf8 } from "@quorate/crypto";
import { ResponseFinalizeBlock } from "@quorate/proto/abci";
import { heightOfKey, wholeTable } from "@quorate/storage";
import { DEFAULT_PARAMS, evidenceHash, publicKeyToProto, votesOf } from "@quorate/types";
import { expect, test } from "vitest";
import { Table } from "../src/chain/tables.ts";
import {
  CHAIN_FORMAT_VERSION,
  CHAIN_STORE_PATH,
  ChainStore,
  planRollback,
  WAL_PATH,
} from "../src/index.ts";
import { Cluster, RECORD_PATH } from "./support/cluster.ts";
import { ScriptedChain } from "./support/scripted-chain.ts";

const finalizing = (change) => (app) => ({
  ...app,
  async finalizeBlock(request) {
    const response = await app.finalizeBlock(request);
    return { ...response, ...change(request, response) };
  },
});
const openStore = (node) => node.disk.openStore(CHAIN_STORE_PATH, CHAIN_FORMAT_VERSION);
const chainOf = async (node) => new ChainStore(await openStore(node), node.cluster.genesis);

async function rollBack(node) {
  await node.stop();
  const store = await openStore(node);
  const plan = planRollback(store, node.cluster.genesis.initialHeight);
  await node.disk.remove("data/kvstore");
  await store.write(plan.changes);
  return plan.height;
}

/** Every record but the justifications, the blocks' bytes, and the commits that are kept for redoing them. */
async function dump(node) {
  const all = (await openStore(node)).range({ start: Uint8Array.of(0), end: Uint8Array.of(255) });
  const tip = (await chainOf(node)).tip()?.height ?? 0;
  return [...all]
    .filter(({ key }) => ![Table.block, Table.polka].includes(String.fromCharCode(key[0])))
    .filter(({ key }) => key[0] !== Table.seenCommit.charCodeAt(0) || heightOfKey(key) <= tip)
    .map(({ key, value }) => `${String.fromCharCode(key[0])} ${toHex(key)} ${toHex(value)}`);
}

async function withOddNode(change) {
  const cluster = new Cluster();
  const [healthy] = await cluster.addMesh(3);
  const odd = await cluster.add({ wrapApp: finalizing(change) });
  cluster.hub.connect(odd.id, healthy.id);
  return { cluster, healthy, odd };
}

test.each([
  ["without vote extensions", 0n, 1],
  ["with vote extensions, across a periodic validator record", 62n, 61],
])("each rollback restores the store of a height earlier, %s", async (_, enabledAt, first) => {
  const params = { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight: enabledAt } };
  const cluster = new Cluster(1, { params, initialHeight: first });
  const pubKey = publicKeyToProto(cluster.keys[0].publicKey);
  const updates = {
    validatorUpdates: [{ pubKey, power: 25n }],
    consensusParamUpdates: { block: { maxBytes: 5_000_000, maxGas: 9n }, version: { app: 7n } },
  };
  const wrapApp = finalizing(({ height }) => (height === first + 3 ? updates : {}));
  const node = await cluster.add({ wrapApp });
  const dumps = [await dump(node)];
  for (let height = first; height < first + 5; height++) {
    await cluster.reach(height);
    expect(await node.height()).toBe(height);
    dumps.push(await dump(node));
  }
  for (let left = 4; left >= 0; left--) {
    expect(await rollBack(node)).toBe(left && first + left - 1);
    expect(await dump(node)).toEqual(dumps[left]);
  }
  expect(planRollback(await openStore(node), first)).toBeUndefined();
  // The votes that they justify stay signed.
  expect([...(await openStore(node)).range(wholeTable(Table.polka))]).toHaveLength(5);
});

test("a rollback unmarks the block's evidence, but not an offence that an earlier block holds", async () => {
  const script = await ScriptedChain.start();
  await script.commitUpTo(2);
  const [early, repeat] = [script.evidenceAt(1), script.evidenceAt(1, ["y", "z"])];
  const fresh = script.evidenceAt(2);
  await script.commit({ evidence: [early] });
  await script.commit({ evidence: [repeat, fresh] });
  await rollBack(script.node);
  const chain = await chainOf(script.node);
  const marks = (item) => [chain.hasEvidence(evidenceHash(item)), chain.hasOffence(item)];
  expect([early, repeat, fresh].map(marks)).toEqual([
    [true, true],
    [false, true],
    [false, false],
  ]);
});

test("a diverged validator keeps its results and signs no more; rolled back and fixed, it rejoins", async () => {
  const { cluster, healthy, odd } = await withOddNode(({ height }) =>
    height === 3 ? { appHash: Uint8Array.of(0xab) } : {},
  );
  await cluster.reach(6, [healthy]);
  const signed = () => Promise.all([odd.disk.read(RECORD_PATH), odd.disk.read(WAL_PATH)]);
  const before = await signed();
  await cluster.reach(9, [healthy]);
  expect(odd.running.replica.readiness().why).toMatch(/height 4.*application hash/);
  expect(await odd.block(3)).toEqual(await healthy.block(3));
  const { response } = await odd.chain.results({ height: 3 });
  expect(toHex(ResponseFinalizeBlock.decode(response).appHash)).toBe("AB");

  expect(await rollBack(odd)).toBe(2);
  expect(await signed()).toEqual(before);
  odd.wrapApp = (app) => app;
  await cluster.clock.advance(0);
  await odd.start();
  await cluster.reach(14);
  const signers = votesOf((await healthy.block(14)).lastCommit);
  expect(signers.map(({ validatorAddress }) => toHex(validatorAddress))).toContain(
    toHex(addressOf(odd.key.publicKey)),
  );
});

test.each([0n, 1n])(
  "when every validator rolls back three blocks, the chain goes on with the same ones (extensions from %s)",
  async (voteExtensionsEnableHeight) => {
    const params = { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight } };
    const cluster = new Cluster(4, { params });
    const nodes = await cluster.addMesh(4);
    await cluster.reach(5);
    const blocks = () => Promise.all([3, 4, 5].map((height) => nodes[0].block(height)));
    const before = await blocks();
    for (const node of nodes) for (let left = 3; left > 0; left--) await rollBack(node);
    await cluster.clock.advance(0);
    for (const node of nodes) await node.start();
    await cluster.reach(8);
    expect(await blocks()).toEqual(before);
  },
);

test("a pruned node rolls back only the blocks that it has", async () => {
  const cluster = new Cluster(1);
  const node = await cluster.add({ config: { storage: { retainBlocks: 1 } } });
  await cluster.reach(10);
  const [first, latest] = [await node.earliest(), await node.height()];
  await node.stop();
  expect(planRollback(await openStore(node), 1).hasAllBlocks).toBe(false);
  for (let height = latest; height >= first; height--)
    expect(await rollBack(node)).toBe(height - 1);
  await expect(rollBack(node)).rejects.toThrow(`block ${first - 1} is not stored`);
});

test.each([
  ["code", { code: 1 }, true],
  ["data", { data: utf8("x") }, true],
  ["gas", { gasUsed: 1n }, true],
  ["log and events", { log: "other", events: [{ type: "other", attributes: [] }] }, false],
])("a node whose results differ in their %s", async (_, change, diverges) => {
  const { cluster, healthy, odd } = await withOddNode((_, { txResults }) => ({
    txResults: txResults.map((result) => ({ ...result, ...change })),
  }));
  await cluster.reach(1);
  await healthy.submit("a=1");
  await cluster.until(async () => (await odd.read("a")) === "1");
  await cluster.reach((await odd.height()) + 4, [healthy]);
  expect(odd.running.replica.readiness()).toEqual(
    diverges ? { ready: false, why: expect.stringMatching(/last results hash/) } : { ready: true },
  );
});
