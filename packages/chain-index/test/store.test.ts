import { statSync } from "node:fs";
import { systemClock } from "@quorate/runtime";
import { createFileDisk, createMemoryDisk } from "@quorate/storage";
import { tempDir } from "@quorate/testkit";
import { beforeAll, describe, expect, test } from "vitest";
import { INDEX_PATH, IndexStore, lookUp } from "../src/index.ts";
import { append, find, hashOf, LIMITS, pacer } from "./support.ts";

function numbered(first: number, count: number) {
  return Array.from({ length: count }, (_, index) => {
    const number = first + index;
    const pairs = [
      ["app.key", `key${number}`],
      ["app.amount", `${number}stake`],
      ["app.by", "ann"],
    ];
    return { name: `tx ${number}`, pairs };
  });
}

async function grow(index, blocks: number, txsEach: number) {
  for (let left = blocks; left > 0; left--) {
    await append(index, numbered(index.lastHeight * txsEach, txsEach));
    await index.tidy(pacer());
  }
}

/** Every step of a search seems to take a second, so it gives way after each. */
function slowClock(onTurn) {
  let nowMs = 0;
  const after = (_, callback) => void Promise.resolve(onTurn()).then(() => setImmediate(callback));
  return { ...systemClock, elapsedMs: () => (nowMs += 1000), after };
}

describe("among 21,000 transactions", () => {
  let index: IndexStore;
  beforeAll(async () => {
    index = await IndexStore.open(createMemoryDisk());
    await grow(index, 70, 300);
  });

  test.each([
    ["app.key = 'key9000'", 1],
    ["app.by = 'ann' AND app.key EXISTS AND app.key = 'key9000'", 1],
    ["app.amount = 9000 OR app.amount > 20997", 3],
    ["app.amount >= 9000 AND app.amount < 9010", 10],
    ["app.key CONTAINS 'y90' AND tx.height = 31", 100],
    [`tx.hash = '${hashOf("tx 9000")}' AND app.by = 'ann'`, 1],
    ["tm.event = 'Tx' AND tx.height > 0", 21_000],
    ["other.key EXISTS", 0],
  ])("%s reads few entries", async (query, total) => {
    expect(await find(index, query, {}, { maxCost: 2500 })).toMatchObject({ total });
  });

  test("sorting precedes paging, though the entries are in the order of their values", async () => {
    const options = { isDescending: true, page: [20_000, 20_002] };
    const hits = [999, 998].map((number) => ({ hash: hashOf(`tx ${number}`) }));
    expect(await find(index, "app.key EXISTS", options)).toMatchObject({ total: 21_000, hits });
  });

  test("a search that would read too much names the limit", async () => {
    await expect(find(index, "app.key CONTAINS 'z'", {}, { maxCost: 20_000 })).rejects.toThrow(
      "more than 20000 index entries (rpc.max_query_cost)",
    );
  });

  test("a search gives way to other work, and stops once its client has gone", async () => {
    const caller = { gone: false };
    let turns = 0;
    const clock = slowClock(() => {
      caller.gone = ++turns === 3;
    });
    const abandoned = find(index, "app.key EXISTS", {}, { clock, caller });
    await expect(abandoned).rejects.toThrow("the client has gone");
    expect(turns).toBe(3);
  });
});

test("a search outlasts a merge of the runs that it reads, but not a rollback", async () => {
  const index = await IndexStore.open(createMemoryDisk());
  await grow(index, 7, 50);
  let merging: Promise<void> | undefined;
  const merges = slowClock(() => (merging ??= grow(index, 1, 50)));
  expect(await find(index, "app.key EXISTS", {}, { clock: merges })).toMatchObject({ total: 350 });
  expect(index.view(8).runs).toHaveLength(1);
  const rollsBack = slowClock(() => index.truncate(7));
  await expect(find(index, "app.key EXISTS", {}, { clock: rollsBack })).rejects.toThrow("changed");
});

test("lookup prefers the latest success to any failure of the same bytes", async () => {
  const index = await IndexStore.open(createMemoryDisk());
  const heights = [];
  for (const code of [1, 1, 0, 1, 0, 1]) {
    await append(index, [{ name: "same", code }]);
    heights.push((await lookUp(index.view(99), "tx", hashOf("same"), LIMITS)).height);
  }
  expect(heights).toEqual([1, 2, 3, 3, 5, 5]);
  const lookalike = `${hashOf("same").slice(0, -4)}0000`;
  expect(await lookUp(index.view(99), "tx", lookalike, LIMITS)).toBeUndefined();
});

test("a crash at any write leaves whole blocks, and indexing goes on from them", async () => {
  async function live(disk) {
    const index = await IndexStore.open(disk);
    await grow(index, 9, 5);
    await index.prune(3);
    await index.truncate(7);
    await grow(index, 2, 5);
    await index.clear();
  }
  let writes = 0;
  for (let hasCrashed = true; hasCrashed; writes++) {
    const disk = createMemoryDisk();
    let left = writes;
    async function openStore(...args) {
      const store = await disk.openStore(...args);
      const write = store.write.bind(store);
      store.write = (changes) => (left-- > 0 ? write(changes) : Promise.reject(new Error("crash")));
      return store;
    }
    hasCrashed = await live({ ...disk, openStore }).catch((error) => error.message === "crash");
    const index = await IndexStore.open(disk);
    await grow(index, 8, 5);
    const { total, hits } = await find(index, "app.by = 'ann'", { page: [0, 100] });
    const expected = numbered(5 * (index.firstHeight - 1), total).map(({ name }) => hashOf(name));
    expect(total).toBe(5 * (index.lastHeight - index.firstHeight + 1));
    expect(hits.map(({ hash }) => hash)).toEqual(expected);
  }
  expect(writes).toBeGreaterThan(18);
});

test("pruned with the blocks, the index's file levels off", async () => {
  const disk = createFileDisk(tempDir());
  const index = await IndexStore.open(disk);
  const sizes = [];
  for (let round = 0; round < 24; round++) {
    await grow(index, 8, 100);
    await index.prune(Math.max(1, index.lastHeight - 15));
    sizes.push(statSync(disk.locate(`${INDEX_PATH}/data.mdb`)).size);
  }
  expect(await find(index, "app.key EXISTS")).toMatchObject({ total: 1600 });
  await index.close();
  expect(sizes[23]).toBeLessThan(1.1 * sizes[11]);
});

test("an index of a newer format is refused", async () => {
  const disk = createMemoryDisk();
  await disk.openStore(INDEX_PATH, 2);
  await expect(IndexStore.open(disk)).rejects.toThrow("has format version 2");
});

test("an attribute that one transaction repeats for pages hides no other transaction", async () => {
  const index = await IndexStore.open(createMemoryDisk());
  const payment = (sender: string) => ["transfer.sender", sender];
  await append(index, [
    { name: "one payment", pairs: [payment("ann")] },
    { name: "many payments", pairs: Array(500).fill(payment("bob")) },
  ]);
  expect(await find(index, "transfer.sender = 'ann'")).toMatchObject({ total: 1 });
  expect(await find(index, "transfer.sender = 'bob'")).toMatchObject({ total: 1 });
  const view = index.view(index.lastHeight);
  expect(await lookUp(view, "tx", hashOf("one payment"), LIMITS)).toMatchObject({ height: 1 });
});
