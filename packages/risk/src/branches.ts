import { countGroups, type Range, sum } from "./groups.ts";
import { thresholdsOf } from "./thresholds.ts";

/**
 * How many blocks a coalition can get committed in one round. A correct validator votes once in it,
 * so each block needs its own group of them. One branch is no fork.
 *
 * Across rounds Tendermint has no such limit: a coalition that can make two branches can have one
 * group prevote each new block and never lock, while another group precommits them all.
 */
export type Branches = Range | "unlimited";

/** For a coalition of this power, when the powers of all other validators are known. */
export function branchesOfMembers(coalition: bigint, others: readonly bigint[]): Branches {
  const { quorum } = thresholdsOf(coalition + sum(others));
  return coalition >= quorum ? "unlimited" : countGroups(others, quorum - coalition);
}

/** For the worst coalition of at most this power, which must not exceed the total. */
export function branchesOfPower(coalition: bigint, powers: readonly bigint[]): Branches {
  const [first = 0n] = powers;
  if (powers.every((power) => power === first)) {
    const members = coalition / first;
    return branchesOfMembers(members * first, powers.slice(Number(members)));
  }
  const { total, quorum } = thresholdsOf(sum(powers));
  if (coalition >= quorum) return "unlimited";
  // Theorem 5.8 of "The Blockchain of Oz", which takes power to be divisible at will.
  const [byPower, byCount] = [(total - coalition) / (quorum - coalition), BigInt(powers.length)];
  return { atLeast: 1n, atMost: byPower < byCount ? byPower : byCount };
}
