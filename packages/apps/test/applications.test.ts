import { UserError } from "@quorate/runtime";
import { createFileDisk, createMemoryDisk } from "@quorate/storage";
import { tempDir } from "@quorate/testkit";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { openApplication } from "../src/index.ts";
import { bytes, open, proves } from "./support.ts";

test.each([
  ["chess", 'proxy_app "chess" is not a built-in application; use kvstore, ledger, noop, or an'],
  ["constructor", "is not a built-in application"],
])("%s cannot be opened", async (name, message) => {
  const opening = openApplication(name, createMemoryDisk());
  await expect(opening).rejects.toThrow(UserError);
  await expect(opening).rejects.toThrow(message);
});

test.each(["kvstore", "noop"])(
  "%s resumes at its last commit, not at what it finalized",
  async (name) => {
    const disk = createFileDisk(tempDir());
    const first = await open(name, disk);
    expect(first.info({}).lastBlockHeight).toBe(0);
    const { appHash } = await first.block(5_000_000_000, "a=1");
    const lost = first.finalize(5_000_000_001, "a=2");
    await first.close();
    const second = await open(name, disk);
    expect(second.info({})).toMatchObject({
      lastBlockHeight: 5_000_000_000,
      lastBlockAppHash: appHash,
    });
    expect(second.finalize(5_000_000_001, "a=2")).toEqual(lost);
    expect(await disk.list("data")).toEqual([name]);
  },
);

test("noop accepts anything, and has a constant app hash", async () => {
  const noop = await open("noop");
  expect(noop.checkTx({ tx: bytes("") }).code).toBe(0);
  expect(await noop.block(1, "", "x")).toMatchObject({
    appHash: new Uint8Array(32),
    txResults: [{ code: 0 }, { code: 0 }],
  });
});

describe("kvstore", () => {
  test("splits at the first =, reports the key, and shows the value once committed", async () => {
    const kv = await open("kvstore");
    expect(kv.checkTx({ tx: bytes("name=a=b") }).code).toBe(0);
    const { txResults, validatorUpdates } = kv.finalize(1, "name=a=b", "empty=");
    expect(txResults[0].events).toEqual([
      { type: "app", attributes: [{ key: "key", value: "name", index: true }] },
    ]);
    expect(validatorUpdates).toEqual([]);
    expect(kv.read("name")).toMatchObject({ code: 0, log: "does not exist", height: 0 });
    await kv.commit();
    expect(kv.read("name")).toMatchObject({
      log: "exists",
      key: bytes("name"),
      value: bytes("a=b"),
      height: 1,
    });
    expect(kv.read("empty")).toMatchObject({ log: "exists", value: bytes("") });
  });

  test.each([
    ["", 'has no "="'],
    ["plain", 'has no "="'],
    ["=value", "has an empty key"],
  ])("refuses %j in CheckTx and in a block", async (tx, fault) => {
    const kv = await open("kvstore");
    const refusal = {
      code: 2,
      log: `expected key=value, but the transaction ${fault}`,
      events: [],
    };
    expect(kv.checkTx({ tx: bytes(tx) })).toMatchObject(refusal);
    expect((await kv.block(1, tx, "a=1")).txResults).toMatchObject([refusal, { code: 0 }]);
  });

  test("starts with a zero app hash, and keeps its hash over a block that changes nothing", async () => {
    const kv = await open("kvstore");
    expect((await kv.initChain({})).appHash).toEqual(new Uint8Array(32));
    expect((await kv.block(1)).appHash).toEqual(new Uint8Array(32));
    const { appHash } = await kv.block(2, "a=1", "refused", "b=2");
    expect((await kv.block(3, "refused", "a=1")).appHash).toEqual(appHash);
    expect((await kv.block(4, "a=2")).appHash).not.toEqual(appHash);
  });

  test("proves values at its last 100 heights, and refuses other heights", async () => {
    const kv = await open("kvstore");
    const hashes = [];
    for (let height = 1; height <= 102; height++) {
      hashes[height] = (await kv.block(height, `a=${height}`)).appHash;
    }
    for (const height of [3, 101, 102]) {
      const answer = kv.read("a", { height, prove: true });
      expect(answer).toMatchObject({ code: 0, height, value: bytes(`${height}`) });
      expect(proves(answer, hashes[height])).toBe(true);
      expect(proves(answer, hashes[height - 1])).toBe(false);
    }
    for (const height of [-1, 2, 103]) {
      const log = `there is no state for height ${height}: the latest is 102, and at most 100 are kept`;
      expect(kv.read("a", { height })).toMatchObject({ code: 3, log, value: bytes("") });
    }
  });

  test("an empty value spoils no proof, and its mark can be proved", async () => {
    const kv = await open("kvstore");
    await kv.block(1, "b=old");
    const { appHash } = await kv.block(2, "b=");
    for (const key of ["", "a", "b", "b=", "c"]) {
      expect(proves(kv.read(key, { prove: true }), appHash)).toBe(true);
    }
    expect(kv.read("b")).toMatchObject({ log: "exists", value: bytes("") });
    expect(kv.read("b=").value).toEqual(bytes("="));
  });

  test("behaves as a map, for keys and values of any bytes and length", async () => {
    const long = "k".repeat(2000);
    const keys = ["\0", "\xff\xfe", "c", "k".repeat(128), "k".repeat(129), `${long}1`, `${long}2`];
    const value = fc
      .tuple(fc.constantFrom("\0", "\x01", "=", "\xff"), fc.constantFrom(0, 1, 64, 65, 5000))
      .map(([letter, length]) => letter.repeat(length));
    const blocks = fc.array(fc.array(fc.tuple(fc.constantFrom(...keys), value)));
    const property = fc.asyncProperty(blocks, async (chain) => {
      const kv = await open("kvstore");
      for (const [index, writes] of chain.entries()) {
        await kv.block(index + 1, ...writes.map((write) => write.join("=")));
      }
      const found = keys
        .filter((key) => kv.read(key).log === "exists")
        .map((key) => [key, Buffer.from(kv.read(key).value).toString("latin1")]);
      expect(new Map(found)).toEqual(new Map(chain.flat()));
    });
    await fc.assert(property);
  });

  test("writes once per block, and in time drops the values that were replaced", async () => {
    const disk = createMemoryDisk();
    const store = await disk.openStore("data/kvstore", 1);
    const write = vi.spyOn(store, "write");
    const kv = await open("kvstore", { ...disk, openStore: async () => store });
    const txs = ["x", "y"].map((letter) => `a=${letter.repeat(1000)}`);
    for (let height = 1; height <= 10; height++) await kv.block(height, ...txs);
    for (let height = 11; height <= 110; height++) await kv.block(height);
    const entries = [...store.range({ start: bytes(""), end: bytes("\xff") })];
    expect(write).toHaveBeenCalledTimes(110);
    expect(
      entries.filter(({ value }) => Buffer.from(value).includes("y".repeat(1000))),
    ).toHaveLength(1);
  });
});
