import fc from "fast-check";
import { expect, test } from "vitest";
import { confirmationPower, judgeMix, thresholdsOf } from "../src/index.ts";

const verdict = (safe, live) => ({ safe, live });
const judge = (total, ...mix) => {
  const [byzantine, deceitful, benign] = mix.map(BigInt);
  return judgeMix(thresholdsOf(BigInt(total)), { byzantine, deceitful, benign });
};

test.each([
  [1n, 1n, 1n, 1n],
  [3n, 3n, 1n, 3n],
  [4n, 3n, 2n, 2n],
  [99n, 67n, 33n, 35n],
  [100n, 67n, 34n, 34n],
  [3n * 2n ** 58n, 2n ** 59n + 1n, 2n ** 58n, 2n ** 58n + 2n],
])("of %s, a quorum is %s, a halt takes %s and a fork %s", (total, quorum, halt, fork) => {
  expect(thresholdsOf(total)).toEqual({ total, quorum, halt, fork });
});

test.each([
  [33, 0, 0, verdict(true, true), verdict(true, true)],
  [0, 33, 33, verdict(true, false), verdict(true, true)],
  [16, 17, 17, verdict(true, false), verdict(true, true)],
  [11, 11, 11, verdict(true, true), verdict(true, true)],
  [0, 34, 0, verdict(false, false), verdict(false, true)],
  [0, 0, 34, verdict(true, false), verdict(true, false)],
  [17, 0, 17, verdict(true, false), verdict(true, false)],
])("of 100, %i Byzantine, %i deceitful and %i benign", (t, d, q, quorate, zlb) => {
  expect(judge(100, t, d, q)).toEqual({ quorate, zlb });
});

test("Quorate tolerates under a third in all, and ZLB nothing beyond n > 3t + d + 2q", () => {
  const faults = fc.nat(12);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 50 }), faults, faults, faults, (n, t, d, q) => {
      const { quorate, zlb } = judge(n, t, d, q);
      expect(quorate.safe && quorate.live).toBe(n > 3 * (t + d + q));
      if (zlb.safe && zlb.live) expect(n).toBeGreaterThan(3 * t + d + 2 * q);
    }),
    { numRuns: 1000 },
  );
});

test("of ten, coalitions of 4, 5 and 6 need 8, 9 and 10 confirmations, and 7 are beyond any", () => {
  const needed = [4n, 5n, 6n, 7n].map((power) => confirmationPower(thresholdsOf(10n), power));
  expect(needed).toEqual([8n, 9n, 10n, undefined]);
});

test("the confirmations are the fewest that leave a rival block without a quorum", () => {
  for (let n = 1; n <= 40; n++) {
    for (let coalition = 0; coalition <= n; coalition++) {
      const counts = Array.from({ length: n + 1 }, (_, count) => count);
      const fewest = counts.find((count) => 3 * (n - count + coalition) <= 2 * n);
      const found = confirmationPower(thresholdsOf(BigInt(n)), BigInt(coalition));
      expect(found).toBe(fewest && BigInt(fewest));
    }
  }
});
