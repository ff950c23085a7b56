import { faultsOf, quorumOf } from "../kit/index.ts";

/** The thesis's f_d = 2h − n: the overlap of two quorums, and so the fewest that can fork. */
export function triggerOf(size: number): number {
  return 2 * quorumOf(size) - size;
}

/**
 * The thesis's h′, which is 5n/6. A change starts with f_d proven, and they count for every value,
 * so two quorums share an unproven member only if h′ > h. Rounding alone misses that at n = 6.
 */
export function changeQuorumOf(size: number, printed?: string): number {
  const fiveSixths = Math.ceil((5 * size) / 6);
  if (printed === "five-sixths") return fiveSixths;
  return Math.min(size, Math.max(fiveSixths, quorumOf(size) + 1));
}

/** The largest coalition that so many statements confirm a block against. Negative for none. */
export function coveredBy(statements: number, size: number): number {
  return statements - faultsOf(size) - 1;
}
