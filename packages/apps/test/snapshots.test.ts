import { ChunkResult, OfferResult } from "@quorate/proto/abci";
import { createFileDisk, createMemoryDisk } from "@quorate/storage";
import { tempDir } from "@quorate/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytes, chunksOf, open } from "./support.ts";

const EVERY_SECOND = { snapshotInterval: 2, snapshotKeepRecent: 2 };
const hex = (chunks) => chunks.map((chunk) => Buffer.from(chunk).toString("hex"));
const txsAt = (height) => [
  `empty${height}=`,
  ...Array.from({ length: 60 }, (_, n) => `k${(n * height) % 199}=${`${height}`.repeat(12_000)}`),
];

async function source(disk = createMemoryDisk(), last = 4) {
  const kv = await open("kvstore", disk, EVERY_SECOND);
  for (let height = 1; height <= last; height++) await kv.block(height, ...txsAt(height));
  const [snapshot] = kv.listSnapshots().snapshots;
  return { kv, snapshot, chunks: chunksOf(kv, snapshot) };
}

const offer = async (kv, snapshot, appHash = snapshot.hash) =>
  (await kv.offerSnapshot({ snapshot, appHash })).result;
const apply = (kv, index, chunk) => kv.applySnapshotChunk({ index, chunk, sender: "peer" });

async function restore(kv, { snapshot, chunks }) {
  expect(await offer(kv, snapshot)).toBe(OfferResult.ACCEPT);
  for (const [index, chunk] of chunks.entries()) {
    expect(kv.info({}).lastBlockHeight).toBe(0);
    expect((await apply(kv, index, chunk)).result).toBe(ChunkResult.ACCEPT);
  }
}

async function keysOn(disk) {
  const store = await disk.openStore("data/kvstore", 1);
  return hex([...store.range({ start: bytes(""), end: bytes("\xff") })].map(({ key }) => key));
}

test("the latest snapshots are kept, whole, across later blocks and a restart", async () => {
  const disk = createFileDisk(tempDir());
  const { kv, snapshot, chunks } = await source(disk);
  for (const height of [5, 6]) await kv.block(height, ...txsAt(height));
  await kv.close();
  const again = await open("kvstore", disk, EVERY_SECOND);
  expect(again.listSnapshots().snapshots).toMatchObject([{ height: 6 }, snapshot]);
  expect(hex(chunksOf(again, snapshot))).toEqual(hex(chunks));
  for (const unknown of [{ height: 2 }, { format: 2 }, { chunk: snapshot.chunks }]) {
    expect(again.loadSnapshotChunk({ ...snapshot, chunk: 0, ...unknown }).chunk).toHaveLength(0);
  }
});

test("without settings there are no snapshots", async () => {
  const kv = await open("kvstore");
  await kv.block(1000, "a=1");
  expect(kv.listSnapshots().snapshots).toEqual([]);
});

test("a restored node goes on with the same hashes, and serves the same bytes", async () => {
  const from = await source();
  const kv = await open("kvstore", createFileDisk(tempDir()), EVERY_SECOND);
  expect(from.chunks.length).toBeGreaterThan(2);
  await restore(kv, from);
  expect(kv.info({})).toEqual(from.kv.info({}));
  expect(kv.read("empty3").log).toBe("exists");
  for (const height of [5, 6]) {
    const txs = txsAt(height);
    expect(await kv.block(height, ...txs)).toEqual(await from.kv.block(height, ...txs));
  }
  expect(kv.listSnapshots()).toEqual(from.kv.listSnapshots());
  const [latest] = kv.listSnapshots().snapshots;
  expect(hex(chunksOf(kv, latest))).toEqual(hex(chunksOf(from.kv, latest)));
});

test("any other bytes for a chunk are refused at once, and the restore goes on", async () => {
  const { snapshot, chunks } = await source();
  const kv = await open("kvstore");
  await offer(kv, snapshot);
  for (const [index, chunk] of chunks.entries()) {
    const place = fc.oneof(fc.nat(200), fc.nat(chunk.length - 1));
    const bad = fc.oneof(
      fc.uint8Array(),
      fc.constantFrom(...chunks.filter((other) => other !== chunk), new Uint8Array(16_000_000)),
      place.map((length) => chunk.subarray(0, length)),
      fc.uint8Array({ minLength: 1 }).map((more) => Buffer.concat([chunk, more])),
      fc.tuple(place, fc.nat(7)).map(([at, bit]) => chunk.with(at, chunk[at] ^ (1 << bit))),
    );
    const refusal = { result: ChunkResult.RETRY, refetchChunks: [index], rejectSenders: ["peer"] };
    await fc.assert(
      fc.asyncProperty(
        bad,
        async (sent) => void expect(await apply(kv, index, sent)).toEqual(refusal),
      ),
    );
    expect((await apply(kv, index, chunk)).result).toBe(ChunkResult.ACCEPT);
  }
  expect(kv.info({})).toMatchObject({ lastBlockHeight: 4, lastBlockAppHash: snapshot.hash });
});

test("an offer of another state, format or shape is rejected", async () => {
  const { kv, snapshot } = await source();
  expect(await offer(kv, snapshot, new Uint8Array(32))).toBe(OfferResult.REJECT);
  expect(await offer(kv, undefined, snapshot.hash)).toBe(OfferResult.REJECT);
  expect(await offer(kv, { ...snapshot, format: 2 })).toBe(OfferResult.REJECT_FORMAT);
  for (const change of [{ chunks: 0 }, { height: 0 }, { hash: bytes("") }]) {
    expect(await offer(kv, { ...snapshot, ...change })).toBe(OfferResult.REJECT);
  }
  expect(kv.info({}).lastBlockHeight).toBe(4);
});

test.each([-1, 1])("a snapshot that miscounts its chunks by %i is rejected", async (error) => {
  const { snapshot, chunks } = await source();
  const disk = createMemoryDisk();
  const kv = await open("kvstore", disk);
  await offer(kv, { ...snapshot, chunks: snapshot.chunks + error });
  const sent = chunks.slice(0, snapshot.chunks + error);
  const answers = await Promise.all(sent.map((chunk, index) => apply(kv, index, chunk)));
  expect(answers.at(-1).result).toBe(ChunkResult.REJECT_SNAPSHOT);
  expect(await keysOn(disk)).toEqual([]);
});

test("a restore that is cut short at any chunk leaves nothing behind", async () => {
  const large = await source();
  const small = await source(createMemoryDisk(), 2);
  const cleanDisk = createMemoryDisk();
  await restore(await open("kvstore", cleanDisk), small);
  for (let applied = 1; applied < large.chunks.length; applied++) {
    const disk = createMemoryDisk();
    const partly = { ...large, chunks: large.chunks.slice(0, applied) };
    await restore(await open("kvstore", disk), partly);
    const restarted = await open("kvstore", disk);
    expect(restarted.info({})).toMatchObject({ lastBlockHeight: 0 });
    const next = await apply(restarted, applied, large.chunks[applied]);
    expect(next.result).toBe(ChunkResult.RETRY_SNAPSHOT);
    await restarted.initChain({});
    expect(await keysOn(disk)).toEqual([]);
    await restore(restarted, partly);
    await restore(restarted, small);
    expect(await keysOn(disk)).toEqual(await keysOn(cleanDisk));
  }
});
