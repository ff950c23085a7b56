import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { createMemoryDisk, WriteBehindStore } from "../src/index.ts";

const open = () => createMemoryDisk().openStore("store", 1);
const put = (key, value) => ({ key: Uint8Array.of(key), value: value && Uint8Array.of(value) });
const EVERYTHING = { start: Uint8Array.of(0), end: Uint8Array.of(255) };

test("it reads as a plain store does, whatever is held, being flushed or written", async () => {
  const key = fc.nat(12).map((n) => Uint8Array.of(n));
  const step = fc.record({
    changes: fc.array(fc.tuple(fc.nat(12), fc.constantFrom(undefined, 1, 2, 3))),
    how: fc.constantFrom("hold", "hold", "flush", "write"),
    range: fc.record({ start: key, end: key, reverse: fc.boolean(), limit: fc.nat(8) }),
  });
  const property = fc.asyncProperty(fc.array(step), async (steps) => {
    const [plain, disk] = [await open(), await open()];
    const store = new WriteBehindStore(disk);
    for (const { changes: pairs, how, range } of steps) {
      const changes = pairs.map((pair) => put(...pair));
      await plain.write(changes);
      if (how === "write") await store.write(changes);
      else store.hold(changes);
      if (how === "flush") void store.flush();
      if (how === "write")
        expect([...disk.range(EVERYTHING)]).toEqual([...plain.range(EVERYTHING)]);
      expect([...store.range(range)]).toEqual([...plain.range(range)]);
      expect(store.get(range.start)).toEqual(plain.get(range.start));
    }
    await store.flush();
    expect([...disk.range(EVERYTHING)]).toEqual([...plain.range(EVERYTHING)]);
  });
  await fc.assert(property);
});

test("a flush waits for what must come first, and takes nothing that was held after it", async () => {
  const disk = await open();
  const store = new WriteBehindStore(disk);
  store.hold([put(1, 1)]);
  let release = () => {};
  const flushed = store.flush(new Promise((resolve) => (release = resolve)));
  store.hold([put(1, 2), put(2, 2)]);
  await new Promise(setImmediate);
  expect([...disk.range(EVERYTHING)]).toEqual([]);
  release();
  await flushed;
  expect([...disk.range(EVERYTHING)]).toEqual([put(1, 1)]);
  expect([...store.range(EVERYTHING)]).toEqual([put(1, 2), put(2, 2)]);
});

test("nothing is written once what had to come first has failed, nor on closing", async () => {
  const disk = await open();
  const write = vi.spyOn(disk, "write");
  const store = new WriteBehindStore(disk);
  store.hold([put(1, 1)]);
  await expect(store.flush(Promise.reject(new Error("full")))).rejects.toThrow("full");
  await expect(store.write([put(2, 2)])).rejects.toThrow("full");
  store.hold([put(3, 3)]);
  await store.close();
  expect(write).not.toHaveBeenCalled();
});
