import { copyApplication } from "@quorate/apps";
import { addressOf, toHex, utf8 } from "@quorate/crypto";
import { revisionPaths } from "@quorate/runtime";
import { createMemoryDisk } from "@quorate/storage";
import { DEFAULT_PARAMS, parseGenesis, publicKeyToProto, renderGenesis } from "@quorate/types";
import { expect, test } from "vitest";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH, hashGenesis, WAL_PATH } from "../src/index.ts";
import { BLANK_SIGNING_RECORD } from "../src/signing/record.ts";
import { Cluster, RECORD_PATH } from "./support/cluster.ts";

const EVERY_KEY = { start: Uint8Array.of(0), end: Uint8Array.of(255) };

/** Stops the node, and leaves its disk as `recover apply` would, but for the application. */
async function restartAt(node, height, { keepsBlocks = true } = {}) {
  const { cluster, disk } = node;
  const old = cluster.genesis;
  const { appHash, version } = (await node.block(height)).header;
  await node.stop();
  const { folder, genesis } = revisionPaths(old.chainId);
  await disk.replace(genesis, utf8(renderGenesis(old)));
  const stores = [CHAIN_STORE_PATH, `${folder}/${CHAIN_STORE_PATH}`];
  const [from, to] = await Promise.all(
    stores.map((it) => disk.openStore(it, CHAIN_FORMAT_VERSION)),
  );
  if (keepsBlocks) await to.write([...from.range(EVERY_KEY)]);
  await Promise.all([from.close(), to.close()]);
  for (const path of [CHAIN_STORE_PATH, WAL_PATH, "data/evidence"]) await disk.remove(path);
  await disk.replace(RECORD_PATH, utf8(BLANK_SIGNING_RECORD));
  const removed = [addressOf(cluster.keys[5].publicKey)];
  cluster.genesis = {
    ...old,
    chainId: `${old.chainId}-1`,
    time: cluster.clock.now(),
    initialHeight: height,
    appHash,
    recovery: { previousChainId: old.chainId, appVersion: version.app, removed },
  };
}

/** Sets `common` below the height that it gives, and `branch` at it or above. */
async function chainWithBranch(genesis = {}, options = {}) {
  const cluster = new Cluster(1, genesis);
  const node = await cluster.add(options);
  const write = async (key) => {
    const submitted = node.submit(`${key}=yes`);
    await cluster.until(async () => (await node.read(key)) === "yes");
    await submitted;
  };
  await write("common");
  const height = (await node.height()) + 1;
  await write("branch");
  await cluster.reach(height + 2);
  return { cluster, node, height, write };
}

test("an application on a branch is refused, and an empty one gets the common blocks", async () => {
  const { cluster, node, height } = await chainWithBranch();
  await restartAt(node, height);
  await expect(node.start()).rejects.toThrow(`Roll it back to height ${height - 1} or below`);
  await node.disk.remove("data/kvstore");
  await node.start();
  await cluster.reach(height + 1);
  expect([await node.read("common"), await node.read("branch")]).toEqual(["yes", ""]);
  const { header } = await node.block(height);
  expect(header).toMatchObject({ chainId: "test-chain-1", version: { app: 1n } });
  expect(await node.earliest()).toBe(height);
});

test("an emptied application is replayed through two recoveries", async () => {
  const { cluster, node, height, write } = await chainWithBranch();
  await restartAt(node, height);
  await node.disk.remove("data/kvstore");
  await node.start();
  await write("between");
  const second = (await node.height()) + 1;
  await write("lost");
  await restartAt(node, second);
  await node.disk.remove("data/kvstore");
  await node.start();
  await write("after");
  await node.stop();
  await node.disk.remove("data/kvstore");
  await node.start();
  await cluster.reach(second + 3);
  const values = ["common", "branch", "between", "lost", "after"].map((key) => node.read(key));
  expect(await Promise.all(values)).toEqual(["yes", "", "yes", "", "yes"]);
});

test("a chain that forked at its first height starts from the old InitChain", async () => {
  const { cluster, node } = await chainWithBranch({ initialHeight: 7 });
  await restartAt(node, 7);
  await node.disk.remove("data/kvstore");
  await node.start();
  await cluster.reach(8);
  expect((await node.block(7)).header.chainId).toBe("test-chain-1");
});

test("without the common state or its blocks, a node says how to join", async () => {
  const { cluster, node, height } = await chainWithBranch();
  await restartAt(node, height, { keepsBlocks: false });
  await node.disk.remove("data/kvstore");
  await expect(node.start()).rejects.toThrow(/blocks from 1 to \d+ are not all kept.*state sync/);
  await expect(cluster.add({ sentry: true })).rejects.toThrow(/nothing of that chain.*state sync/);
});

test("a common state with another hash than the genesis is refused", async () => {
  const { cluster, node, height } = await chainWithBranch();
  await restartAt(node, height);
  cluster.genesis.appHash = new Uint8Array(32).fill(1);
  await node.disk.remove("data/kvstore");
  await expect(node.start()).rejects.toThrow(`the application hash at height ${height - 1} is`);
});

test("a fresh node joins by state sync, with vote extensions enabled before the restart", async () => {
  const params = { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight: 1n } };
  const config = { storage: { snapshotInterval: 5 } };
  const { cluster, node, height } = await chainWithBranch({ params }, { config });
  await restartAt(node, height);
  await node.disk.remove("data/kvstore");
  await node.start();
  await cluster.reach(height + 8);
  const { blockId } = await node.chain.block({ height });
  const statesync = { enable: true, trustHeight: height, trustHash: blockId.hash };
  const fresh = await cluster.add({ sentry: true, config: { statesync } });
  cluster.hub.connect(fresh.id, node.id);
  await cluster.until(() => fresh.logged("restored a snapshot").length > 0);
  await cluster.clock.advance(1000);
  await cluster.reach((await node.height()) + 2);
  expect(await fresh.read("common")).toBe("yes");
});

test("a node whose config still asks for state sync carries on from the common state", async () => {
  const { cluster, node, height } = await chainWithBranch();
  const { blockId } = await node.chain.block({ height: 1 });
  await restartAt(node, height);
  const [live, spare] = [node.disk, createMemoryDisk()];
  await copyApplication("kvstore", live, spare, height - 1);
  await copyApplication("kvstore", spare, live, height - 1);
  node.config = { statesync: { enable: true, trustHeight: 1, trustHash: blockId.hash } };
  await node.start();
  await cluster.clock.advance(1000);
  expect(node.context.failures).toEqual([]);
  await cluster.reach(height + 1);
  expect([await node.read("common"), await node.read("branch")]).toEqual(["yes", ""]);
});

test("a recovered chain keeps validators whose type of key may no longer join", () => {
  const params = { ...DEFAULT_PARAMS, validator: { pubKeyTypes: ["secp256k1"] } };
  const { genesis } = new Cluster(1, { params });
  const recovery = { previousChainId: "old", appVersion: 0n, removed: [] };
  expect(() => parseGenesis(renderGenesis(genesis))).toThrow("pub_key_types");
  expect(parseGenesis(renderGenesis({ ...genesis, recovery })).validators).toHaveLength(1);
});

test("updates that name a removed validator are dropped, and the others hold", async () => {
  const { cluster, node, height } = await chainWithBranch();
  await restartAt(node, height);
  await node.disk.remove("data/kvstore");
  const update = (key, power) => ({ pubKey: publicKeyToProto(cluster.keys[key].publicKey), power });
  const updates = { [height]: [update(5, 0n)], [height + 1]: [update(5, 99n), update(0, 11n)] };
  node.wrapApp = (app) => ({
    ...app,
    finalizeBlock: (block) => ({
      ...app.finalizeBlock(block),
      validatorUpdates: updates[block.height] ?? [],
    }),
  });
  await node.start();
  await cluster.reach(height + 4);
  const { validators } = await node.chain.validators({ height: height + 4 });
  expect(validators.validators.map(({ power }) => power)).toEqual([11n]);
});

test("the genesis file keeps its recovery, and the hash covers each part", () => {
  const cluster = new Cluster(1);
  const [member, gone] = cluster.keys.map(({ publicKey }) => addressOf(publicKey));
  const recovery = { previousChainId: "old", appVersion: 3n, removed: [gone] };
  const withRecovery = (change) => ({ ...cluster.genesis, recovery: { ...recovery, ...change } });
  const reread = (change) => parseGenesis(renderGenesis(withRecovery(change)));
  expect(reread({}).recovery).toEqual(recovery);
  expect(() => reread({ removed: [member] })).toThrow("is among the validators");
  expect(() => reread({ previousChainId: "test-chain" })).toThrow("recovery.previous_chain_id");
  const changes = [{}, { previousChainId: "x" }, { appVersion: 4n }, { removed: [] }];
  const all = [cluster.genesis, ...changes.map(withRecovery)];
  expect(new Set(all.map((each) => toHex(hashGenesis(each)))).size).toBe(5);
});
