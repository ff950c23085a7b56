import { check } from "@quorate/types";
import type { Removed } from "./plan.ts";

/** In voting power of the forked height. */
export interface Threshold {
  readonly total: bigint;
  readonly proven: bigint;
  readonly unjustified: bigint;
  /** What validators that are not removed must sign. */
  readonly needed: bigint;
}

/**
 * "The Blockchain of Oz" asks for five sixths of the power, of which the proven count as given: two
 * certificates then overlap in two thirds, all faulty.
 *
 * The unjustified cannot count so, since whoever withholds polkas chooses them, and they may all be
 * correct. They excuse only their own signatures, never another's, and half the power must be left.
 * Below that half a coalition cannot certify alone.
 */
export function thresholdOf(total: bigint, removed: readonly Removed[]): Threshold {
  const powerOf = (reason: Removed["reason"]): bigint =>
    removed.reduce((sum, each) => (each.reason === reason ? sum + each.power : sum), 0n);
  const [proven, unjustified] = [powerOf("proven"), powerOf("unjustified")];
  check(
    unjustified * 2n <= total,
    `the unjustified hold ${unjustified} of ${total} voting power, and no plan removes more than ` +
      "half on that ground; collect more justifications",
  );
  const remaining = total - proven - unjustified;
  check(remaining > 0n, "no validator is left to sign");
  const ofFiveSixths = (5n * total + 5n) / 6n - proven;
  // This is the greater only once two thirds are proven.
  const majority = remaining / 2n + 1n;
  const wanted = ofFiveSixths > majority ? ofFiveSixths : majority;
  return { total, proven, unjustified, needed: wanted < remaining ? wanted : remaining };
}
