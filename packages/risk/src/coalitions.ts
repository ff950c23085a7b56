import { branchesOfMembers } from "./branches.ts";
import { falling, sum } from "./groups.ts";
import { thresholdsOf } from "./thresholds.ts";

export interface Holder {
  readonly power: bigint;
}

export function powerOf(holders: readonly Holder[]): bigint {
  return sum(holders.map(({ power }) => power));
}

function largestFirst<Member extends Holder>(members: readonly Member[]): Member[] {
  return members.toSorted((one, other) => falling(one.power, other.power));
}

/** The fewest members that hold this power together, which must not exceed the total. */
export function fewestWith<Member extends Holder>(
  members: readonly Member[],
  power: bigint,
): Member[] {
  const chosen: Member[] = [];
  let held = 0n;
  for (const member of largestFirst(members)) {
    if (held >= power) break;
    chosen.push(member);
    held += member.power;
  }
  return chosen;
}

/**
 * Members that can fork the chain, and a count below which none can. The power that two quorums share
 * may not be enough, since the others must also split into two groups that each complete a quorum.
 * Trading a member for a larger outsider weakens neither quorum, so only the largest need be tried.
 */
export function fewestToFork<Member extends Holder>(
  members: readonly Member[],
): { readonly members: Member[]; readonly atLeast: number } {
  const sorted = largestFirst(members);
  const powers = sorted.map(({ power }) => power);
  let atLeast = fewestWith(sorted, thresholdsOf(sum(powers)).fork).length;
  for (let count = atLeast; count < sorted.length; count++) {
    const branches = branchesOfMembers(sum(powers.slice(0, count)), powers.slice(count));
    if (branches === "unlimited" || branches.atLeast > 1n) {
      return { members: sorted.slice(0, count), atLeast };
    }
    if (branches.atMost === 1n) atLeast = count + 1;
  }
  return { members: sorted, atLeast };
}
