// Weighted round robin: at each turn everyone gains their power, and whoever then leads proposes
// and pays the total. The rounding at each step is Go's, because nodes must agree on the order.
import { compareBytes } from "@quorate/crypto";
import type { Validator, ValidatorSet } from "./validator-set.ts";

/** Narrows the spread to twice the total power, then moves the mean to zero. */
export function normalizedPriorities(set: ValidatorSet): bigint[] {
  let priorities = set.validators.map(({ priority }) => priority);
  const highest = priorities.reduce((a, b) => (a > b ? a : b));
  const lowest = priorities.reduce((a, b) => (a < b ? a : b));
  const window = 2n * set.totalPower;
  if (window > 0n && highest - lowest > window) {
    const divisor = (highest - lowest + window - 1n) / window;
    priorities = priorities.map((priority) => priority / divisor);
  }
  const sum = priorities.reduce((a, b) => a + b);
  const count = BigInt(set.size);
  const meanRoundedDown = sum / count - (sum % count < 0n ? 1n : 0n);
  return priorities.map((priority) => priority - meanRoundedDown);
}

function leads(a: Validator, b: Validator): boolean {
  if (a.priority !== b.priority) return a.priority > b.priority;
  return compareBytes(a.address, b.address) < 0;
}

/** The set one turn later: for the next round, or for the next height. */
export function rotateProposer(set: ValidatorSet): ValidatorSet {
  const normalized = normalizedPriorities(set);
  const raised = set.validators.map((validator, index) => {
    return { ...validator, priority: (normalized[index] as bigint) + validator.power };
  });
  const leader = raised.reduce((best, validator) => (leads(validator, best) ? validator : best));
  leader.priority -= set.totalPower;
  return set.withPriorities(
    raised.map(({ priority }) => priority),
    raised.indexOf(leader),
  );
}
