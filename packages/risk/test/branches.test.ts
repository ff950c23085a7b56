import fc from "fast-check";
import { expect, test } from "vitest";
import { countGroups } from "../src/groups.ts";
import { branchesOfMembers, branchesOfPower } from "../src/index.ts";
import { branchesByTrial, equal, exactly, smallSets, splits, total } from "./support.ts";

test.each([
  [0, 1],
  [33, 1],
  [34, 2],
  [51, 3],
  [60, 5],
  [66, 34],
])(
  "%i of 100 equal validators make %i branches in a round, whatever their power",
  (size, count) => {
    for (const power of [1n, 10n, 2n ** 53n + 1n]) {
      const held = BigInt(size) * power;
      expect(branchesOfPower(held, equal(100, power))).toEqual(exactly(count));
      expect(branchesOfMembers(held, equal(100 - size, power))).toEqual(exactly(count));
    }
  },
);

test("a quorum makes any number of branches", () => {
  expect(branchesOfPower(67n, equal(100))).toBe("unlimited");
  expect(branchesOfPower(7n, [7n, 2n, 1n])).toBe("unlimited");
  expect(branchesOfMembers(7n, [2n, 1n])).toBe("unlimited");
});

test("with unequal powers, the figure for a power alone is only a bound", () => {
  expect(branchesOfPower(60n, [60n, 30n, 4n, 3n, 2n, 1n])).toEqual({ atLeast: 1n, atMost: 5n });
  expect(branchesOfMembers(60n, [30n, 4n, 3n, 2n, 1n])).toEqual(exactly(2));
});

test("every coalition of a small set gets the count that trial finds, within its power's bound", () => {
  fc.assert(
    fc.property(smallSets, (powers) => {
      for (const [coalition, others] of splits(powers)) {
        const count = branchesByTrial(coalition, others);
        const found = branchesOfMembers(total(coalition), others);
        expect(found).toEqual(count === Infinity ? "unlimited" : exactly(count));
        const bound = branchesOfPower(total(coalition), powers);
        expect(bound === "unlimited" ? Infinity : bound.atMost).toBeGreaterThanOrEqual(count);
      }
    }),
  );
});

test("a split that filling greedily misses is found", () => {
  // 5 + 3 + 2 and 4 + 3 + 3, where the greedy way starts with 5 + 4.
  expect(countGroups([5n, 4n, 3n, 3n, 3n, 2n], 10n)).toEqual(exactly(2));
});

test("the range for a large set holds the true count", () => {
  // Groups that are each cut from exactly 1,000 can be put together again, and no more can be made.
  const cuts = fc.uniqueArray(fc.bigInt({ min: 1n, max: 999n }), { minLength: 2, maxLength: 6 });
  fc.assert(
    fc.property(fc.array(cuts, { minLength: 6, maxLength: 20 }), (groups) => {
      const powers = groups.flatMap((points) => {
        const ends = [...points.toSorted((one, other) => Number(one - other)), 1000n];
        return ends.map((end, index) => end - (ends[index - 1] ?? 0n));
      });
      const { atLeast, atMost } = countGroups(powers, 1000n);
      expect(atMost).toBe(BigInt(groups.length));
      expect(atLeast).toBeLessThanOrEqual(atMost);
      expect(2n * atLeast + 1n).toBeGreaterThanOrEqual(atMost);
    }),
  );
});
