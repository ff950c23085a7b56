import { tempDir } from "@quorate/testkit";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  createFileDisk,
  createMemoryDisk,
  heightKey,
  heightOfKey,
  wholeTable,
} from "../src/index.ts";

const bytes = (text) => new TextEncoder().encode(text);
const put = (key, value) => ({ key: bytes(key), value: bytes(value) });
const EVERYTHING = { start: new Uint8Array(), end: new Uint8Array(600).fill(255) };

describe.each([
  ["file", () => createFileDisk(tempDir())],
  ["memory", () => createMemoryDisk()],
])("the %s disk", (_, createDisk) => {
  async function openStore(disk = createDisk(), version = 1) {
    const store = await disk.openStore("data/blocks.db", version);
    onTestFinished(() => store.close());
    return store;
  }

  describe("a store", () => {
    test("shows a write only once it resolves, and keeps it over a reopening", async () => {
      const disk = createDisk();
      const store = await openStore(disk);
      const writing = store.write([put("a", "1"), put("empty", ""), put("", "no key")]);
      expect(store.get(bytes("a"))).toBeUndefined();
      await writing;
      expect(store.get(bytes("a"))).toStrictEqual(bytes("1"));
      await store.close();
      const reopened = await openStore(disk);
      expect([...reopened.range(EVERYTHING)]).toStrictEqual([
        put("", "no key"),
        put("a", "1"),
        put("empty", ""),
      ]);
      expect(reopened.get(bytes("empty"))).toStrictEqual(bytes(""));
    });

    test("applies changes and writes in call order, and finishes them before closing", async () => {
      const disk = createDisk();
      const store = await openStore(disk);
      const writes = [
        store.write([put("a", "1"), put("a", "2"), put("b", "1")]),
        store.write([]),
        store.write([{ key: bytes("b"), value: undefined }, put("c", "1")]),
        store.write([put("c", "2"), { key: bytes("absent"), value: undefined }]),
      ];
      await store.close();
      const reopened = await openStore(disk);
      expect([...reopened.range(EVERYTHING)]).toEqual([put("a", "2"), put("c", "2")]);
      await Promise.all(writes);
    });

    test("refuses the whole of a write with a key over 511 bytes, and goes on", async () => {
      const store = await openStore();
      await expect(store.write([put("a", "1"), put("k".repeat(512), "1")])).rejects.toThrow("511");
      await store.write([put("k".repeat(511), "1")]);
      expect([...store.range(EVERYTHING)]).toEqual([put("k".repeat(511), "1")]);
      expect(store.get(bytes("k".repeat(5000)))).toBeUndefined();
    });

    test.each([3, 5000, 100_000, 5_000_000])("gives its caller %i bytes to keep", async (size) => {
      const store = await openStore();
      const values = [1, 2].map((fill) => new Uint8Array(size).fill(fill));
      await store.write(values.map((value, index) => ({ key: Uint8Array.of(index), value })));
      store.get(Uint8Array.of(0)).fill(9);
      for (const { value } of store.range(EVERYTHING)) value.fill(9);
      const got = [0, 1].map((index) => store.get(Uint8Array.of(index)));
      const ranged = [...store.range(EVERYTHING)].map(({ value }) => value);
      await store.close();
      expect(got.map((value, index) => Buffer.compare(value, values[index]))).toEqual([0, 0]);
      expect(ranged.map((value, index) => Buffer.compare(value, values[index]))).toEqual([0, 0]);
    });

    test("ranges as a sorted list does", async () => {
      const store = await openStore();
      const key = fc
        .array(fc.constantFrom(0, 1, 128, 255), { maxLength: 5 })
        .map((list) => Uint8Array.from(list));
      const entries = fc.sample(key, 150).map((each) => ({ key: each, value: each }));
      await store.write(entries);
      const sorted = [...new Map(entries.map((entry) => [`${entry.key}`, entry])).values()].sort(
        (a, b) => Buffer.compare(a.key, b.key),
      );
      const limit = fc.option(fc.nat(5), { nil: undefined });
      fc.assert(
        fc.property(fc.record({ start: key, end: key, reverse: fc.boolean(), limit }), (range) => {
          const within = sorted.filter(
            ({ key }) =>
              Buffer.compare(key, range.start) >= 0 && Buffer.compare(key, range.end) < 0,
          );
          if (range.reverse) within.reverse();
          expect([...store.range(range)]).toEqual(within.slice(0, range.limit));
        }),
        { numRuns: 1000 },
      );
    });

    test("walks a long table both ways, also while it is being pruned", async () => {
      const store = await openStore();
      const heights = Array.from({ length: 700 }, (_, index) => index + 1);
      await store.write(
        heights.map((height) => ({ key: heightKey("b", height), value: bytes("x") })),
      );
      const backwards = [...store.range({ ...wholeTable("b"), reverse: true, limit: 600 })];
      expect(backwards.map(({ key }) => heightOfKey(key))).toEqual(heights.slice(100).reverse());
      const seen = [];
      for (const { key } of store.range(wholeTable("b"))) {
        seen.push(heightOfKey(key));
        if (seen.length % 64 === 0) await store.write([{ key, value: undefined }]);
      }
      expect(seen).toEqual(heights);
    });

    test("refuses a newer format, naming the path and both versions, and loses nothing", async () => {
      const disk = createDisk();
      const first = await openStore(disk, 1);
      await first.write([put("\0format", "9")]);
      await first.close();
      await (await openStore(disk, 3)).close();
      await expect(openStore(disk, 2)).rejects.toThrow(
        `${disk.locate("data/blocks.db")} has format version 3, but this release reads only up to version 2`,
      );
      expect([...(await openStore(disk, 3)).range(EVERYTHING)]).toEqual([put("\0format", "9")]);
    });

    test("refuses use after closing", async () => {
      const store = await openStore();
      await store.close();
      expect(() => store.get(bytes("a"))).toThrow("is closed");
      expect(() => [...store.range(EVERYTHING)]).toThrow("is closed");
      await expect(store.write([put("a", "1")])).rejects.toThrow("is closed");
    });
  });

  describe("a log", () => {
    test("is created empty, and grows over syncs, closing and reopening", async () => {
      const disk = createDisk();
      const log = await disk.openLog("data/wal/1");
      expect(await disk.read("data/wal/1")).toStrictEqual(bytes(""));
      const reused = bytes("a");
      log.append(reused);
      reused.set(bytes("b"));
      log.append(reused);
      await log.sync();
      expect(await disk.read("data/wal/1")).toStrictEqual(bytes("ab"));
      log.append(bytes("c"));
      await log.close();
      expect(() => log.append(bytes("x"))).toThrow("is closed");
      const reopened = await disk.openLog("data/wal/1");
      reopened.append(bytes("d"));
      await reopened.close();
      expect(await disk.read("data/wal/1")).toStrictEqual(bytes("abcd"));
    });

    test("is cut between what came before the call and what comes after", async () => {
      const disk = createDisk();
      const log = await disk.openLog("log");
      log.append(bytes("abcdef"));
      const cutting = log.truncate(2);
      log.append(bytes("z"));
      await Promise.all([cutting, log.close()]);
      expect(await disk.read("log")).toEqual(bytes("abz"));
    });

    test("cannot be cut to more than its length", async () => {
      const log = await createDisk().openLog("log");
      await expect(log.truncate(1)).rejects.toThrow("it has only 0");
      await expect(log.close()).rejects.toThrow("it has only 0");
    });
  });

  describe("files", () => {
    test("are replaced in call order, by relative or absolute path", async () => {
      const disk = createDisk();
      expect(await disk.read("a/b/state")).toBeUndefined();
      await Promise.all([
        disk.replace("a/b/state", new Uint8Array(1_000_000)),
        disk.replace(disk.locate("a/b/state"), bytes("last")),
      ]);
      expect(await disk.read("a/b/state")).toStrictEqual(bytes("last"));
    });

    test("are listed in order, with folders and stores, until removed", async () => {
      const disk = createDisk();
      expect(await disk.list("data")).toEqual([]);
      for (const path of ["data/z", "data/a", "data/wal/1", "data/wal/2", "database"]) {
        await disk.replace(path, bytes("x"));
      }
      await (await openStore(disk)).close();
      expect(await disk.list("data")).toEqual(["a", "blocks.db", "wal", "z"]);
      for (const path of ["data/a", "data/blocks.db", "data/wal", "no/such"])
        await disk.remove(path);
      expect(await disk.list("data")).toEqual(["z"]);
    });
  });
});
