import { thresholdOf } from "@quorate/forks/recovery";
import { expect, test } from "vitest";

function needed(total, proven, unjustified) {
  const removed = Object.entries({ proven, unjustified }).map(([reason, power]) => {
    return { address: new Uint8Array(20), power: BigInt(power), reason };
  });
  return Number(thresholdOf(BigInt(total), removed).needed);
}

test.each([
  [10, 4, 0, 5],
  [4, 2, 0, 2],
  [10, 0, 0, 9],
  [100, 34, 0, 50],
  [10, 0, 4, 6],
  [4, 0, 2, 2],
  [100, 30, 4, 54],
  [12, 10, 0, 2],
])("of %i, with %i proven and %i unjustified, %i must sign", (total, proven, unjustified, sign) => {
  expect(needed(total, proven, unjustified)).toBe(sign);
});

test("no plan removes more than half without proof, or everyone", () => {
  expect(() => needed(10, 0, 6)).toThrow(/more than half/);
  expect(() => needed(4, 4, 0)).toThrow(/no validator is left/);
});

/** Every plan that a coalition could draw: it proves any of its own, and casts doubt on anyone. */
function* plans(total, faulty) {
  for (let proven = 0; proven <= faulty; proven++) {
    for (let own = 0; own <= faulty - proven; own++) {
      for (let framed = 0; framed <= total - faulty && (own + framed) * 2 <= total; framed++) {
        if (proven + own + framed === total) continue;
        const correctSigners = needed(total, proven, own + framed) - (faulty - proven - own);
        yield { proven, unjustified: own + framed, framed, correctSigners };
      }
    }
  }
}

/** A correct validator signs one plan, so two certificates need that many correct ones between them. */
function leastCoalition(total, breaks) {
  for (let faulty = 0; faulty < total; faulty++) {
    if (breaks([...plans(total, faulty)], total - faulty)) return faulty;
  }
  return total;
}

const fewest = (some) => Math.min(...some.map(({ correctSigners }) => correctSigners));
const SIZES = Array.from({ length: 27 }, (_, index) => index + 4);

test("two certificates that remove only the proven take two thirds of the power", () => {
  const least = (total) =>
    leastCoalition(
      total,
      (all, correct) => 2 * fewest(all.filter((plan) => plan.unjustified === 0)) <= correct,
    );
  for (const total of SIZES) expect(least(total) * 3).toBeGreaterThanOrEqual(total * 2);
  expect(least(30)).toBe(20);
});

test("a certificate without a correct signer takes half the power", () => {
  const least = (total) => leastCoalition(total, (all) => fewest(all) <= 0);
  for (const total of SIZES) expect(least(total)).toBe(Math.ceil(total / 2));
});

test("below half, a certificate that every correct validator signed has no rival", () => {
  for (const total of SIZES) {
    for (let faulty = Math.floor(total / 3) + 1; faulty * 2 < total; faulty++) {
      const all = [...plans(total, faulty)];
      // The audit names more than a third. If it has proof of none, and names only the faulty, all sign.
      const just = all.filter((it) => !it.proven && !it.framed && it.unjustified * 3 > total);
      expect(fewest(just)).toBe(total - faulty);
      expect(fewest(all)).toBeGreaterThan(0);
    }
  }
});
