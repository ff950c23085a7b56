import { type Commit, votesOf } from "./commit.ts";
import { ZERO_TIME } from "./time.ts";
import type { ValidatorSet } from "./validator-set.ts";

/** The next block's time: the power-weighted median of a commit's precommits, nil ones included. */
export function medianTime(commit: Commit, validators: ValidatorSet): bigint {
  const weighted = votesOf(commit)
    .map(({ timestamp, validatorIndex }) => {
      return { timestamp, power: validators.validators[validatorIndex]?.power ?? 0n };
    })
    .sort((a, b) => Number(a.timestamp - b.timestamp));

  let remaining = weighted.reduce((sum, { power }) => sum + power, 0n) / 2n;
  for (const { timestamp, power } of weighted) {
    if (remaining <= power) return timestamp;
    remaining -= power;
  }
  return ZERO_TIME;
}
