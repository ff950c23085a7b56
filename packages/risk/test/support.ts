import fc from "fast-check";

export const equal = (count, power = 1n) => Array(count).fill(power);
export const total = (powers) => powers.reduce((sum, power) => sum + power, 0n);
export const exactly = (count) => ({ atLeast: BigInt(count), atMost: BigInt(count) });
export const holders = (powers) => powers.map((power) => ({ power }));

/** Small powers make ties and near misses common; large ones are beyond a double's precision. */
export const smallSets = fc.oneof(
  ...[4n, 30n, 2n ** 56n].map((max) =>
    fc.array(fc.bigInt({ min: 1n, max }), { minLength: 1, maxLength: 7 }),
  ),
);

/** Every way to take some of the powers, as `[taken, left]`. */
export function splits(powers) {
  return Array.from({ length: 2 ** powers.length }, (_, mask) => [
    powers.filter((_, index) => mask & (1 << index)),
    powers.filter((_, index) => !(mask & (1 << index))),
  ]);
}

export const isQuorum = (power, all) => 3n * power > 2n * total(all);

/** The most disjoint groups of the others that each make a quorum with the coalition. */
export function branchesByTrial(coalition, others) {
  const [held, all] = [total(coalition), [...coalition, ...others]];
  if (isQuorum(held, all)) return Infinity;
  const most = (left) =>
    Math.max(
      0,
      ...splits(left)
        .filter(([group]) => isQuorum(held + total(group), all))
        .map(([, rest]) => 1 + most(rest)),
    );
  return most(others);
}
