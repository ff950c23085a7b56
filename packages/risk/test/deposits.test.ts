import fc from "fast-check";
import { expect, test } from "vitest";
import { leastDeposit, leastDepth, stakeFor, thresholdsOf } from "../src/index.ts";

const over = (numerator, denominator) => ({
  numerator: BigInt(numerator),
  denominator: BigInt(denominator),
});
const attack = (branches, percent) => ({
  branches: BigInt(branches),
  survival: over(percent, 100),
});
const TENTH = over(1, 10);

/** (1 − ρ^(w+1))·b ≥ (a − 1)·ρ^(w+1), with the denominators multiplied out. */
function holds({ branches, survival }, b, depth) {
  const [above, below] = [survival.numerator, survival.denominator].map(
    (x) => x ** BigInt(depth + 1),
  );
  return (below - above) * b.numerator >= (branches - 1n) * above * b.denominator;
}

test.each([
  [3, 90, 28],
  [6, 90, 37],
  [51, 90, 59],
  [3, 55, 5],
  [3, 0, 0],
  [1, 100, 0],
  [3, 100, undefined],
])(
  "with a deposit of a tenth, %i branches that survive %i in 100 need depth %s",
  (a, rho, depth) => {
    expect(leastDepth(attack(a, rho), TENTH)).toBe(depth);
  },
);

test("the depths 58 and 4, which the thesis prints, fail its inequality", () => {
  expect([holds(attack(51, 90), TENTH, 58), holds(attack(3, 55), TENTH, 4)]).toEqual([
    false,
    false,
  ]);
});

test("nothing covers an attack that is never caught, and no wait makes up for no deposit", () => {
  expect(leastDeposit(attack(2, 100), 1000, 100n)).toBeUndefined();
  expect(leastDepth(attack(2, 50), over(0, 1))).toBeUndefined();
  expect(leastDeposit(attack(1, 100), 0, 100n)).toEqual(over(0, 100));
});

test("a deposit that just breaks even is enough, and a hair less takes one more block", () => {
  for (const percent of [10n, 50n, 55n, 90n, 99n]) {
    for (let depth = 0; depth < 60; depth++) {
      const [above, below] = [percent, 100n].map((x) => x ** BigInt(depth + 1));
      const scale = 10n ** 30n;
      const even = over(2n * above * scale, (below - above) * scale);
      const less = { ...even, numerator: even.numerator - 1n };
      const depths = [even, less].map((deposit) => leastDepth(attack(3, percent), deposit));
      expect(depths).toEqual([depth, depth + 1]);
    }
  }
});

const attacks = fc
  .tuple(fc.integer({ min: 1, max: 500 }), fc.nat(97))
  .map(([a, p]) => attack(a, p));

test("the depth is the first at which the inequality holds", () => {
  fc.assert(
    fc.property(attacks, fc.integer({ min: 1, max: 5000 }), (each, thousandths) => {
      const deposit = over(thousandths, 1000);
      let first = 0;
      while (!holds(each, deposit, first)) first++;
      expect(leastDepth(each, deposit)).toBe(first);
    }),
  );
});

test("the deposit is the least at which the inequality holds", () => {
  fc.assert(
    fc.property(attacks, fc.nat(100), (each, depth) => {
      const { numerator } = leastDeposit(each, depth, 1000n);
      const enough = [numerator, numerator - 1n].map((n) => holds(each, over(n, 1000), depth));
      expect(enough).toEqual([true, false]);
    }),
  );
});

test("the set stakes about three deposits, so that the least power that can fork holds one", () => {
  expect(stakeFor(thresholdsOf(100n), TENTH, 3400n)).toEqual({ coalition: 340n, total: 1000n });
  expect(stakeFor(thresholdsOf(100n), TENTH, 3401n)).toEqual({ coalition: 341n, total: 1003n });
});
