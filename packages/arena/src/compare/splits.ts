import { Random } from "@quorate/simulator/time";
import { type Conditions, nodesOf } from "../conditions.ts";

/**
 * Recovery depends on where in a round a partition begins and ends. So each seed has `count` of
 * them, each a Δ later than the one before. The times are those of the first, in units of Δ.
 */
export const SPLITS = { count: 4, from: 2, to: 20 } as const;

/** The same network, cut in two halves for a while. */
export function splitsOf(conditions: Conditions, seed: number): Conditions[] {
  const [, deltaMs] = conditions.delayMs;
  const random = new Random(seed);
  const nodes = nodesOf(conditions).slice(0, Math.floor(conditions.validators / 2));
  const soonAfter = (deltas: number): number => deltas * deltaMs + random.between(0, deltaMs);
  return Array.from({ length: SPLITS.count }, (_, at) => {
    const [fromMs, toMs] = [soonAfter(SPLITS.from + at), soonAfter(SPLITS.to + at)];
    return { ...conditions, heights: 1, stableAtMs: toMs, partitions: [{ fromMs, toMs, nodes }] };
  });
}
