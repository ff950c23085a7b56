import { Txs } from "@quorate/proto/gossip";
import { Channel } from "@quorate/transport";
import { cutOut, decodeBlock, hashTxs, txKey } from "@quorate/types";
import { expect, test } from "vitest";
import { RecentTxs } from "../src/gossip/recent-txs.ts";
import { Puppet, validatorAmongPuppets } from "./support/puppet.ts";

const txsOf = (label, count = 100) =>
  Array.from({ length: count }, (_, index) => Buffer.from(`${label}${index}=`.padEnd(1000, "v")));

function sketchOf({ bytes }) {
  const { txs } = decodeBlock(bytes);
  return { ...cutOut(bytes, txs), txHashes: hashTxs(txs) };
}

/** The node has seen `known`, and a proposal whose block the puppet says that it is pushing. */
async function proposed(known, blockOf) {
  const stage = await validatorAmongPuppets();
  const { puppet } = stage;
  const block = blockOf(puppet);
  await puppet.sendBytes(Channel.txs, Txs.encode({ txs: known, reached: [] }).finish());
  await puppet.send("proposal", puppet.proposal(0, block));
  await puppet.send("offers", { height: 1, offers: [{ blockId: block.id, pushed: true }] });
  return { ...stage, block };
}

const prevoteOf = (puppet) => puppet.votesOf(3).find(({ type }) => type === "prevote");
const txs = txsOf("a");

test("a node that holds the transactions rebuilds the very block, and serves its parts", async () => {
  const { cluster, node, puppet, block } = await proposed(txs, (p) => p.blockOf(txs));
  await puppet.sendPiece(block, { sketch: sketchOf(block) });
  expect(prevoteOf(puppet).blockId).toEqual(block.id);
  expect(puppet.said("want")).toEqual([]);

  const other = await new Puppet(cluster, node, "e".repeat(40)).start();
  await other.send("position", { height: 1, round: 0 });
  await other.send("want", { height: 1, blockId: block.id, missing: [0, 1] });
  const served = other.pieces.flatMap(({ part }) => part?.bytes ?? []);
  expect(Buffer.concat(served).equals(block.bytes)).toBe(true);
});

test("it asks only for the transactions that it lacks", async () => {
  const known = txs.filter((_, index) => index !== 7 && index !== 99);
  const { cluster, puppet, block } = await proposed(known, (p) => p.blockOf(txs));
  await puppet.sendPiece(block, { sketch: sketchOf(block) });
  await cluster.until(() => puppet.said("want").length > 0);
  expect(puppet.said("want")).toMatchObject([{ txs: true, missing: [7, 99] }]);
  await puppet.sendPiece(block, { txs: { txs: [txs[7], txs[99]], reached: [] } });
  expect(prevoteOf(puppet).blockId).toEqual(block.id);
});

test("it serves a sketch and its transactions to a peer that is a height behind", async () => {
  const { cluster, node, puppet, block } = await proposed(txs, (p) => p.blockOf(txs));
  await puppet.sendParts(block);
  const other = await new Puppet(cluster, node, "e".repeat(40)).start();
  await other.send("position", { height: 1, round: 0 });
  await puppet.sendVotes(puppet.votes("precommit", 0, block, [0, 1, 2]));
  await cluster.reach(1);
  await other.send("want", { height: 1, blockId: block.id, missing: [3, 5000], txs: true });
  expect(other.pieces[0].sketch.txHashes).toEqual(hashTxs(txs));
  expect(other.pieces.at(-1).txs.txs.map(txKey)).toEqual([txKey(txs[3])]);
  expect(other.drops).toBe(0);
});

test("when the sender withholds a transaction, another peer's parts come before the timeout", async () => {
  const { cluster, node, puppet, block } = await proposed(txs.slice(1), (p) => p.blockOf(txs));
  await puppet.sendPiece(block, { sketch: sketchOf(block) });
  const other = await new Puppet(cluster, node, "e".repeat(40)).start();
  await other.send("position", { height: 1, round: 0 });
  await other.send("offers", { height: 1, offers: [{ blockId: block.id, pushed: false }] });
  await cluster.until(() => other.said("want").length > 0);
  expect(other.said("want")).toMatchObject([{ missing: [0, 1], sketch: false }]);
  await other.sendParts(block);
  expect(prevoteOf(other).blockId).toEqual(block.id);
});

test.each([
  ["another order", () => ({ txHashes: hashTxs(txs.toReversed()) })],
  ["another ending", ({ after }) => ({ after: Buffer.concat([after, Uint8Array.of(0x28, 1)]) })],
  ["a thousand times the length", () => ({ txHashes: hashTxs(Array(100_000).fill(txs[0])) })],
  ["half a hash", ({ txHashes }) => ({ txHashes: txHashes.subarray(16) })],
  ["no hash", () => ({ txHashes: new Uint8Array() })],
])("a sketch with %s costs its sender the link, and the proposer nothing", async (_, change) => {
  const { cluster, node, puppet, block } = await proposed(txs, (p) => p.blockOf(txs));
  const sketch = sketchOf(block);
  await puppet.sendPiece(block, { sketch: { ...sketch, ...change(sketch) } });
  expect(puppet.drops).toBe(1);

  const honest = await new Puppet(cluster, node, "e".repeat(40)).start();
  await honest.send("position", { height: 1, round: 0 });
  await honest.sendPiece(block, { sketch });
  expect(prevoteOf(honest).blockId).toEqual(block.id);
});

test("a transaction that the header leaves out cannot hide in a sketch's surroundings", async () => {
  const { puppet, block } = await proposed(txs, (p) => {
    const { dataHash } = decodeBlock(p.blockOf(txs.slice(0, -1)).bytes).header;
    return p.blockOf(txs, { dataHash });
  });
  const shown = decodeBlock(block.bytes).txs.slice(0, -1);
  const sketch = { ...cutOut(block.bytes, shown), txHashes: hashTxs(shown) };
  await puppet.sendPiece(block, { sketch });
  expect(prevoteOf(puppet)).toMatchObject({ blockId: undefined });
});

test("a block with other bytes between its transactions has no sketch", () => {
  const bytes = Uint8Array.of(0x0a, 1, 7, 0x0a, 0x81, 0, 8);
  expect(cutOut(bytes, [bytes.subarray(2, 3), bytes.subarray(6)])).toBeUndefined();
  const plain = Uint8Array.of(0x0a, 1, 7, 0x0a, 1, 8);
  expect(cutOut(plain, [plain.subarray(2, 3), plain.subarray(5)]).before).toHaveLength(2);
});

test("recent transactions are bounded by the messages that they keep alive", () => {
  const recent = new RecentTxs(() => {});
  const message = () => new Uint8Array(8 << 20).subarray(0, 1);
  const keys = Array.from({ length: 20 }, (_, index) => String(index));
  for (const key of keys) recent.add([key], [message()]);
  expect(keys.filter((key) => recent.get(key))).toEqual(keys.slice(-8));
});

test("a peer that slowly fills in a false sketch delays a large block by only a second", async () => {
  const large = txsOf("b", 4000);
  const { cluster, node, puppet, block } = await proposed(large.slice(1), (p) => p.blockOf(large));
  const liar = await new Puppet(cluster, node, "e".repeat(40)).start();
  const fakes = txsOf("c", 15);
  await liar.send("offers", { height: 1, offers: [{ blockId: block.id, pushed: false }] });
  await liar.sendPiece(block, { sketch: { ...sketchOf(block), txHashes: hashTxs(fakes) } });
  await cluster.clock.advance(10);
  await puppet.sendPiece(block, { sketch: sketchOf(block) });
  let waitedMs = 0;
  for (; puppet.said("want").length === 0 && waitedMs < 3000; waitedMs += 250) {
    await liar.sendPiece(block, { txs: { txs: fakes.splice(0, 1), reached: [] } });
    await cluster.clock.advance(250);
  }
  expect(waitedMs).toBe(1000);
  await puppet.sendParts(block);
  expect(prevoteOf(puppet).blockId).toEqual(block.id);
});

test("a sketch that is longer than its block is refused at once", async () => {
  const { puppet, block } = await proposed(txs, (p) => p.blockOf(txs));
  await puppet.sendPiece(block, {
    sketch: { ...sketchOf(block), txHashes: Buffer.alloc(1 << 20) },
  });
  expect(puppet.drops).toBe(1);
});

test("after two false sketches no third is filled in, and the block comes in parts", async () => {
  const { cluster, node, puppet, block } = await proposed(txs, (p) => p.blockOf(txs));
  const sketch = { ...sketchOf(block), txHashes: hashTxs(txs.toReversed()) };
  const drops = [];
  for (const digit of "123") {
    const liar = await new Puppet(cluster, node, digit.repeat(40)).start();
    await liar.sendPiece(block, { sketch });
    drops.push(liar.drops);
  }
  expect(drops).toEqual([1, 1, 0]);
  await cluster.until(() => puppet.said("want").length > 0);
  expect(puppet.said("want")).toMatchObject([{ missing: [0, 1], sketch: false }]);
  await puppet.sendParts(block);
  expect(prevoteOf(puppet).blockId).toEqual(block.id);
});
