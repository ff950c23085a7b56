import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { createFileDisk, heightKey, wholeTable } from "../src/index.ts";

const put = (height, bytes) => ({
  key: heightKey("a", height),
  value: new Uint8Array(bytes).fill(height),
});
const remove = (height) => ({ key: heightKey("a", height), value: undefined });

async function fileAfter(writes) {
  const home = tempDir();
  const store = await createFileDisk(home).openStore("store", 1);
  for (const changes of writes) await store.write(changes);
  const entries = [...store.range(wholeTable("a"))];
  await store.close();
  return { entries, bytes: readFileSync(join(home, "store/data.mdb")) };
}

async function entriesOf(bytes) {
  const home = tempDir();
  mkdirSync(join(home, "store"));
  writeFileSync(join(home, "store/data.mdb"), bytes);
  const store = await createFileDisk(home).openStore("store", 1);
  const entries = [...store.range(wholeTable("a"))];
  await store.write([put(1, 10)]);
  await store.close();
  return entries;
}

test.each([
  ["small values", Array.from({ length: 100 }, (_, at) => put(at + 1, 500))],
  ["values longer than a page", [put(1, 10), put(2, 30_000), put(3, 30_000)]],
])("a store of %s that was cut anywhere is refused by name", async (_, changes) => {
  const { bytes, entries } = await fileAfter([changes]);
  expect(await entriesOf(bytes)).toHaveLength(entries.length);
  for (let length = bytes.length - 1; length > 0; length -= 2048) {
    await expect(entriesOf(bytes.subarray(0, length))).rejects.toThrow(
      /cannot open .*store: data\.mdb is (cut short|damaged)/,
    );
  }
});

test("a store that lacks only free pages opens, as LMDB may never have written them", async () => {
  const small = Array.from({ length: 8 }, (_, at) => [put(at + 1, 500)]);
  const kept = [put(50, 9000), ...Array.from({ length: 30 }, (_, at) => put(at + 60, 500))];
  const writes = [kept, ...small, [put(99, 400_000)], [remove(99)], ...small];
  const { bytes, entries } = await fileAfter(writes);
  expect(await entriesOf(bytes.subarray(0, -65_536))).toEqual(entries);
});
