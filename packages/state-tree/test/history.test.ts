import { utf8 } from "@quorate/crypto";
import { createMemoryDisk } from "@quorate/storage";
import fc from "fast-check";
import { expect, test } from "vitest";
import { RECENT_HEIGHTS, StateTree } from "../src/index.ts";

const settings = fc.record({ snapshotInterval: fc.nat(90), snapshotKeepRecent: fc.nat(3) });
const write = fc.record({
  key: fc.nat(60).map((n) => utf8(`${n}`.repeat(n % 5 ? 1 : 150))),
  value: fc.constantFrom(undefined, utf8("v"), utf8("w".repeat(65))),
});
const blocks = fc.array(fc.array(write, { maxLength: 4 }), { minLength: 120, maxLength: 160 });
const contents = (state) =>
  [...state.entries(utf8(""))].flatMap(({ key, value }) => [key, value]).join(" ");

test("across restarts with other settings, recent heights and snapshots stay whole", async () => {
  const runs = fc.array(fc.tuple(settings, blocks), { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(runs, async (lives) => {
    const store = await createMemoryDisk().openStore("tree", 1);
    const past = new Map();
    for (const [snapshots, chain] of lives) {
      const tree = new StateTree(store, snapshots);
      for (const writes of chain) {
        const height = tree.latest.height + 1;
        await tree.prepare(height, writes).commit();
        past.set(height, contents(tree.latest));
        // A second tree has cached no page, so a lost record shows.
        const reader = new StateTree(store);
        const oldest = Math.max(1, height - RECENT_HEIGHTS + 1);
        expect(contents(reader.at(oldest))).toBe(past.get(oldest));
        for (const snapshot of reader.snapshots()) {
          expect(reader.chunk(snapshot.height, 0)).toBeDefined();
        }
      }
    }
  });
  await fc.assert(property, { numRuns: 4, endOnFailure: true });
});
