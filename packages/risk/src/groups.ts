// Into how many disjoint groups, each with at least some power, can validators be split? This is bin
// covering, which is NP-hard, so a large set may get a range for an answer.

/** The search keeps a table of all subsets. */
const MAX_SEARCHED = 16;

export interface Range {
  readonly atLeast: bigint;
  readonly atMost: bigint;
}

export function falling(one: bigint, other: bigint): number {
  return Number(other - one);
}

export function sum(powers: readonly bigint[]): bigint {
  return powers.reduce((total, power) => total + power, 0n);
}

/** No more groups than the power allows, nor than the head count does. */
function upperBound(sorted: readonly bigint[], needed: bigint): bigint {
  let [smallestGroup, held] = [0n, 0n];
  for (const power of sorted) {
    if (held >= needed) break;
    held += power;
    smallestGroup++;
  }
  if (held < needed) return 0n;
  const [byPower, byCount] = [sum(sorted) / needed, BigInt(sorted.length) / smallestGroup];
  return byPower < byCount ? byPower : byCount;
}

/** Fills each group with the largest that fit, and tops it up with the smallest that is left. */
function greedyCount(sorted: readonly bigint[], needed: bigint): bigint {
  let left = sorted;
  for (let groups = 0n; ; groups++) {
    let missing = needed;
    const skipped: bigint[] = [];
    for (const power of left) {
      if (power <= missing) missing -= power;
      else skipped.push(power);
    }
    if (missing > 0n && skipped.pop() === undefined) return groups;
    left = skipped;
  }
}

/** A subset's score is `needed` for each full group, plus the power of the group being filled. */
function searchedCount(powers: readonly bigint[], needed: bigint): bigint {
  const scores = new Array<bigint>(2 ** powers.length).fill(0n);
  for (const [subset, score] of scores.entries()) {
    const missing = needed - (score % needed);
    for (const [index, power] of powers.entries()) {
      const larger = subset | (1 << index);
      if (larger === subset) continue;
      const reached = score + (power < missing ? power : missing);
      if (reached > (scores[larger] as bigint)) scores[larger] = reached;
    }
  }
  return (scores.at(-1) as bigint) / needed;
}

/** `needed` must be above zero. */
export function countGroups(powers: readonly bigint[], needed: bigint): Range {
  const alone = BigInt(powers.filter((power) => power >= needed).length);
  const rest = powers.filter((power) => power > 0n && power < needed).sort(falling);
  const [found, bound] = [greedyCount(rest, needed), upperBound(rest, needed)];
  if (found === bound || rest.length > MAX_SEARCHED) {
    return { atLeast: alone + found, atMost: alone + bound };
  }
  const exact = alone + searchedCount(rest, needed);
  return { atLeast: exact, atMost: exact };
}
