import fc from "fast-check";
import { expect, test } from "vitest";
import { fewestToFork, fewestWith, thresholdsOf } from "../src/index.ts";
import { branchesByTrial, equal, holders, isQuorum, smallSets, splits, total } from "./support.ts";

const fewest = (powers, can) =>
  Math.min(...splits(powers).flatMap(([taken, left]) => (can(taken, left) ? taken.length : [])));
const powersOf = (members) => members.map(({ power }) => power);

test("the fewest that halt a small set are those that trying every subset finds", () => {
  fc.assert(
    fc.property(smallSets, (powers) => {
      const found = powersOf(fewestWith(holders(powers), thresholdsOf(total(powers)).halt));
      expect(isQuorum(total(powers) - total(found), powers)).toBe(false);
      expect(found.length).toBe(fewest(powers, (_, left) => !isQuorum(total(left), powers)));
    }),
  );
});

test("the fewest that fork a small set are those that trying every subset finds", () => {
  fc.assert(
    fc.property(smallSets, (powers) => {
      const all = holders(powers);
      const { members, atLeast } = fewestToFork(all);
      const others = all.filter((member) => !members.includes(member));
      expect(branchesByTrial(powersOf(members), powersOf(others))).toBeGreaterThan(1);
      const count = fewest(powers, (taken, left) => branchesByTrial(taken, left) > 1);
      expect([atLeast, members.length]).toEqual([count, count]);
    }),
  );
});

test("over a third of the power cannot fork if the others do not split in two", () => {
  expect(fewestToFork(holders([22n, 34n, 22n, 22n]))).toEqual({
    members: holders([34n, 22n]),
    atLeast: 2,
  });
});

test("where the split is too large to try, the count is given as a range", () => {
  // The first needs two groups of 33 from even powers that add up to 66.
  const { members, atLeast } = fewestToFork(holders([34n, 4n, ...equal(31, 2n)]));
  expect([atLeast, members.length]).toEqual([1, 2]);
});

test("of the largest set of equal validators, 3,334 can fork", () => {
  const { members, atLeast } = fewestToFork(holders(equal(10_000, 10n)));
  expect([atLeast, members.length]).toEqual([3334, 3334]);
});
