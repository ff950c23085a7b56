import { ics23, tendermintSpec, verifyMembership, verifyNonMembership } from "@confio/ics23";
import { createMemoryDisk } from "@quorate/storage";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { RECENT_HEIGHTS, StateTree } from "../src/index.ts";

const bytes = (text) => new Uint8Array(Buffer.from(text, "latin1"));
const text = (value) => value && Buffer.from(value).toString("latin1");
const hex = (value) => Buffer.from(value).toString("hex");
const upTo = (length) => Array.from({ length }, (_, n) => n);
const numbered = (n) => `${n}`.padStart(6, "0");
const EVERY_HEIGHT = { snapshotInterval: 1, snapshotKeepRecent: 1 };

async function open(snapshots) {
  const store = await createMemoryDisk().openStore("tree", 1);
  const tree = new StateTree(store, snapshots);
  async function block(writes = []) {
    const changes = writes.map(([key, value]) => ({
      key: bytes(key),
      value: value && bytes(value),
    }));
    const prepared = tree.prepare(tree.latest.height + 1, changes);
    await prepared.commit();
    return prepared.hash;
  }
  const stored = () => [...store.range({ start: bytes(""), end: bytes("\xff") })];
  return { store, tree, block, stored };
}

async function restored(from, snapshot = from.snapshots()[0]) {
  const copy = await open(EVERY_HEIGHT);
  await copy.tree.beginRestore(snapshot);
  for (const index of upTo(snapshot.chunks)) {
    expect(await copy.tree.applyChunk(index, from.chunk(snapshot.height, index))).toBe("applied");
  }
  return copy;
}

const proofOf = (state, key) => ics23.CommitmentProof.decode(state.prove(bytes(key)).data);

/** Short keys, and keys that differ only around the places where long keys are cut. */
const anyKey = fc.oneof(
  { weight: 6, arbitrary: fc.nat(150).map(String) },
  fc
    .tuple(fc.constantFrom(127, 128, 2027, 2028, 4000), fc.constantFrom("", "\0", "\xff", "\0\0"))
    .map(([length, end]) => "\xe9".repeat(length) + end),
);
const anyValue = fc.constantFrom(undefined, undefined, "\0", "v".repeat(64), "w".repeat(65));
const anyBlock = fc.array(fc.tuple(anyKey, anyValue), { maxLength: 80, size: "max" });
const anyChain = fc.array(anyBlock, { minLength: 1 });

test("it is an ordered map, whose proofs the standard's verifier accepts", async () => {
  const property = fc.asyncProperty(anyChain, fc.array(anyKey), async (chain, asked) => {
    const { tree, block } = await open();
    for (const writes of [...chain, [["5", "never empty"]]]) await block(writes);
    const model = new Map([...chain.flat(), ["5", "never empty"]]);
    const state = tree.latest;
    const held = [...model.keys()].filter((key) => model.get(key)).sort();
    for (const prefix of ["", "1", "\xe9".repeat(200)]) {
      const listed = [...state.entries(bytes(prefix))].map(({ key }) => text(key));
      expect(listed).toEqual(held.filter((key) => key.startsWith(prefix)));
    }
    for (const key of [...asked, "\0", "\xff"]) {
      const value = model.get(key);
      const claim = [proofOf(state, key), tendermintSpec, state.hash, bytes(key)];
      expect(text(state.get(bytes(key)))).toBe(value);
      expect(verifyMembership(...claim, bytes(value ?? "\0"))).toBe(value !== undefined);
      expect(verifyMembership(...claim, bytes("other"))).toBe(false);
      expect(verifyNonMembership(...claim)).toBe(value === undefined);
    }
  });
  await fc.assert(property, { numRuns: 50 });
});

test("a restored tree goes on to the same roots", async () => {
  const property = fc.asyncProperty(anyChain, anyChain, async (before, after) => {
    const original = await open(EVERY_HEIGHT);
    for (const writes of before) await original.block(writes);
    const copy = await restored(original.tree);
    for (const writes of after) {
      expect(await copy.block(writes)).toEqual(await original.block(writes));
    }
  });
  await fc.assert(property, { numRuns: 50 });
});

test("values that span several chunks are restored", async () => {
  const { tree, block } = await open(EVERY_HEIGHT);
  const large = "x".repeat(1_200_000);
  const hash = await block([
    ["a", large],
    [large, "1"],
    ["y", "2"],
    ["z", large],
  ]);
  expect((await restored(tree)).tree.latest.hash).toEqual(hash);
});

test("the root of a known history never changes", async () => {
  const { tree, block } = await open();
  for (const round of upTo(20)) {
    await block(
      upTo(50).map((n) => [`${(n * n * 31 + round * 17) % 401}`, n % 4 ? `${n}` : undefined]),
    );
  }
  expect(hex(tree.latest.hash)).toMatchInlineSnapshot(
    `"00db64b2f665106288576152eb5b0ce6a7c922b4a2a3de483c6c43ba405cbc1d"`,
  );
});

test.each([
  ["rising keys", (n) => [[numbered(n), "v"]]],
  ["falling keys", (n) => [[numbered(999 - n), "v"]]],
  ["keys that extend each other", (n) => [["k".repeat(n + 1), "v"]]],
  ["runs into one gap", (n) => upTo(n % 40).map((m) => [`${n % 2}${numbered(n)}${m}`, "v"])],
  [
    "a moving window",
    (n) => [
      [numbered(n), "v"],
      [numbered(n % 5 ? n - 20 : 999), undefined],
    ],
  ],
])("%s cannot make it deep", async (_, writesAt) => {
  const { tree, block } = await open();
  for (const n of upTo(200)) await block(writesAt(n));
  const keys = [...tree.latest.entries(bytes(""))].map(({ key }) => text(key));
  const depths = keys.map((key) => proofOf(tree.latest, key).exist.path.length);
  expect(Math.max(...depths)).toBeLessThanOrEqual(1.45 * Math.log2(keys.length));
});

test("one write among 20,000 keys, and the snapshot after it, touch a few records", async () => {
  const { store, block } = await open(EVERY_HEIGHT);
  await block(upTo(20_000).map((n) => [numbered(n), "v"]));
  const [get, write] = [vi.spyOn(store, "get"), vi.spyOn(store, "write")];
  await block([[numbered(777), "w"]]);
  expect(get.mock.calls.length).toBeLessThan(6);
  expect(write.mock.calls.flat(2).length).toBeLessThan(10);
});

test("a short key is placed among huge ones without reading them whole", async () => {
  const { store, block } = await open();
  await block(upTo(8).map((n) => ["k".repeat(500_000) + n, "v"]));
  const get = vi.spyOn(store, "get");
  await block([["k".repeat(200), "v"]]);
  expect(get.mock.calls.length).toBeLessThan(10);
});

test("the store levels off under overwrites, while old snapshots stay whole", async () => {
  const { tree, block, stored } = await open({ snapshotInterval: 150, snapshotKeepRecent: 2 });
  const keys = upTo(300).map((n) => numbered(n).repeat(n % 7 ? 1 : 30));
  await block(keys.map((key) => [key, "v".repeat(100)]));
  const counts = [];
  for (let height = 2; height <= 1200; height++) {
    await block([[keys[(height * 7) % 300], numbered(height).repeat(20)]]);
    if (height % 300 !== 149) continue;
    counts.push(stored().length);
    for (const snapshot of tree.snapshots()) await restored(tree, snapshot);
  }
  expect(counts[3]).toBeLessThanOrEqual(counts[2]);
});

test("once every key is deleted and the snapshots have passed, no record is left", async () => {
  const property = fc.asyncProperty(anyChain, async (chain) => {
    const original = await open(EVERY_HEIGHT);
    await original.block(chain[0]);
    const { store } = await restored(original.tree);
    const tree = new StateTree(store, { snapshotInterval: 120, snapshotKeepRecent: 1 });
    const removals = chain.flat().map(([key]) => [key, undefined]);
    const blocks = [...upTo(115).map(() => []), ...chain, removals, ...upTo(240).map(() => [])];
    for (const writes of blocks) {
      const changes = writes.map(([key, value]) => ({
        key: bytes(key),
        value: value && bytes(value),
      }));
      await tree.prepare(tree.latest.height + 1, changes).commit();
    }
    expect([...store.range({ start: bytes(""), end: bytes("\xff") })]).toHaveLength(
      RECENT_HEIGHTS + 1,
    );
  });
  await fc.assert(property, { numRuns: 20 });
});

test("it refuses what it could not prove, and a commit on a state that has changed", async () => {
  const { tree, block } = await open();
  await expect(block([["", "v"]])).rejects.toThrow("empty key or value");
  expect(() => tree.prepare(1, [{ key: bytes("k"), value: bytes("") }])).toThrow(RangeError);
  const overtaken = tree.prepare(1, []);
  await block([["k", "v"]]);
  await expect(overtaken.commit()).rejects.toThrow("the state changed");
});

test("a value that outlives those written with it does not keep them on disk", async () => {
  const { tree, block, stored } = await open();
  const keys = upTo(160).map(numbered);
  await block(keys.map((key) => [key, key.repeat(500)]));
  await block(keys.filter((_, n) => n % 16 !== 5).map((key) => [key, undefined]));
  for (const _ of upTo(RECENT_HEIGHTS)) await block();
  expect(stored().reduce((sum, { value }) => sum + value.length, 0)).toBeLessThan(20 * 3000);
  expect([...tree.latest.entries(bytes(""))].map(({ value }) => text(value))).toEqual(
    keys.filter((_, n) => n % 16 === 5).map((key) => key.repeat(500)),
  );
});
