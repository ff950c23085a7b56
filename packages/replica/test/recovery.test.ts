import { utf8 } from "@quorate/crypto";
import { createMemoryDisk } from "@quorate/storage";
import { expect, test } from "vitest";
import { WAL_PATH } from "../src/wal/log.ts";
import { Cluster, RECORD_PATH } from "./support/cluster.ts";
import { validatorAmongPuppets } from "./support/puppet.ts";

async function lockedValidator() {
  const scene = await validatorAmongPuppets();
  const { puppet } = scene;
  const block = puppet.block("a");
  await puppet.propose(0, block);
  await puppet.sendVotes(puppet.votes("prevote", 0, block, [0, 1]));
  expect(puppet.votesOf(3).at(-1)).toMatchObject({ type: "precommit", blockId: block.id });
  return { ...scene, block };
}

async function restart({ cluster, node, puppet }, meanwhile = async () => {}) {
  await node.stop();
  await meanwhile();
  await cluster.clock.advance(0);
  await node.start();
  await cluster.until(() => puppet.link);
  await puppet.send("position", { height: 1, round: 3 });
}

async function prevoteOnFreshBlock(puppet) {
  await puppet.sendVotes(puppet.votes("precommit", 1, undefined, [0, 1]), "certificate");
  await puppet.propose(1, puppet.block("b"));
  return puppet.votesOf(3).find(({ type, round }) => type === "prevote" && round === 1);
}

test("after a restart a validator repeats its votes, and is still locked", async () => {
  const scene = await lockedValidator();
  const before = scene.puppet.votesOf(3);
  await restart(scene);
  expect(scene.puppet.votesOf(3)).toEqual(before);
  expect(await prevoteOnFreshBlock(scene.puppet)).toMatchObject({ blockId: undefined });
});

test("after a restart it proposes its valid value, with the prevotes and the block to back it", async () => {
  const scene = await lockedValidator();
  const { puppet, block } = scene;
  await restart(scene);
  await puppet.sendVotes(puppet.votes("precommit", 3, undefined, [0, 1]), "certificate");
  expect(puppet.said("proposal").at(-1)).toMatchObject({
    round: 3,
    validRound: 0,
    blockId: block.id,
  });
  expect(puppet.votesOf(1)).toMatchObject([{ type: "prevote", round: 0, blockId: block.id }]);
  expect(puppet.said("offers").at(-1).offers).toMatchObject([{ blockId: block.id }]);
});

test("with its log gone, the signing record alone keeps the lock", async () => {
  const scene = await lockedValidator();
  await restart(scene, () => scene.node.disk.remove(WAL_PATH));
  expect(await prevoteOnFreshBlock(scene.puppet)).toMatchObject({ blockId: undefined });
});

test("damage inside the current height's log stops the start, with the file and the offset", async () => {
  const { node } = await lockedValidator();
  await node.stop();
  const bytes = await node.disk.read(WAL_PATH);
  bytes[40] ^= 1;
  await node.disk.replace(WAL_PATH, bytes);
  await expect(node.start()).rejects.toThrow(/consensus\.wal is damaged at offset 8\b/);
});

test("a log of a later format is refused", async () => {
  const { node } = await lockedValidator();
  await node.stop();
  await node.disk.replace(WAL_PATH, utf8("QUORWAL\x02"));
  await expect(node.start()).rejects.toThrow("format version 2, and this release reads up to 1");
});

test.each([
  ["the log", "openLog"],
  ["the signing record", "replace"],
])("when %s cannot be written, no signature leaves and the node stops", async (_, method) => {
  const scene = await validatorAmongPuppets();
  const { node, puppet } = scene;
  const full = () => Promise.reject(new Error("ENOSPC"));
  const broken = {
    openLog: async () => ({ append() {}, sync: full, async close() {} }),
    replace: full,
  };
  await restart(scene, async () => {
    node.disk = { ...node.disk, [method]: broken[method] };
  });
  await puppet.propose(0, puppet.block("a"));
  expect(puppet.votesOf(3)).toEqual([]);
  expect(node.context.failures).toMatchObject([{ message: "ENOSPC" }]);
});

async function chainWithState() {
  const cluster = new Cluster(1);
  const node = await cluster.add();
  await cluster.reach(1);
  await node.submit("a=1");
  await cluster.reach(5);
  await node.stop();
  return { cluster, node };
}

test("an application that lost its state is replayed from genesis", async () => {
  const { cluster, node } = await chainWithState();
  await node.disk.remove("data/kvstore");
  await node.start();
  expect(await node.read("a")).toBe("1");
  await cluster.reach(7);
});

test("a replay that gives another hash stops the start, with both hashes", async () => {
  const { node } = await chainWithState();
  await node.disk.remove("data/kvstore");
  node.wrapApp = (app) => ({
    ...app,
    finalizeBlock: async (request) => ({
      ...(await app.finalizeBlock(request)),
      appHash: Uint8Array.of(7),
    }),
  });
  await expect(node.start()).rejects.toThrow(
    /hash at height 1 is "07", but the stored chain has "\w+"/,
  );
});

test("an application ahead of the chain stops the start", async () => {
  const { node } = await chainWithState();
  await node.disk.remove("data/chain");
  await expect(node.start()).rejects.toThrow(
    /application is at height \d+, which the stored chain/,
  );
});

test("another genesis stops the start", async () => {
  const { cluster, node } = await chainWithState();
  cluster.genesis.chainId = "other";
  await expect(node.start()).rejects.toThrow("not the one that the stored chain began with");
});

test("a validator that lost everything but its signing record signs no old height", async () => {
  const { cluster, node } = await chainWithState();
  const record = await node.disk.read(RECORD_PATH);
  node.disk = createMemoryDisk();
  await node.disk.replace(RECORD_PATH, record);
  await node.start();
  await cluster.clock.advance(20_000);
  expect(await node.height()).toBe(0);
  expect(await node.disk.read(RECORD_PATH)).toEqual(record);
});
