import fc from "fast-check";
import { expect, test } from "vitest";
import { HeightCache } from "../src/height-cache.ts";

// They differ in one byte, at every place, so that each word of a key is compared.
const KEYS = Array.from({ length: 320 }, (_, index) =>
  String.fromCharCode(1 + 25 * (index >> 5))
    .padStart(1 + (index & 31), "\xff")
    .padEnd(32, "\xff"),
);

test("after any steps, the cache holds what a Map in order of use holds", () => {
  const step = fc.record({
    action: fc.nat(99),
    key: fc.constantFrom(...KEYS),
    height: fc.maxSafeNat(),
    keep: fc.nat(200),
  });
  const steps = fc.array(step, { maxLength: 1500, size: "max" });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 300 }), steps, (capacity, taken) => {
      const [cache, model] = [new HeightCache(capacity), new Map()];
      const use = (key, height) => [model.delete(key), model.set(key, height)];
      for (const { action, key, height, keep } of taken) {
        if (action < 70) {
          cache.set(key, height);
          use(key, height);
        } else if (action < 95) {
          expect(cache.has(key)).toBe(model.has(key));
          if (model.has(key)) use(key, model.get(key));
        } else if (action === 99 && keep < 20) {
          cache.clear();
          model.clear();
        } else {
          cache.trim(keep);
          for (const old of [...model.keys()].slice(0, -Math.max(capacity, keep))) {
            model.delete(old);
          }
        }
      }
      expect(KEYS.map((key) => cache.peek(key))).toEqual(KEYS.map((key) => model.get(key)));
    }),
    { seed: 1, numRuns: 60 },
  );
});
