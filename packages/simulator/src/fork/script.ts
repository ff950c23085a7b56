// The rounds of the forked height. Each of the two camps is a quorum with the coalition.
import type { Random } from "../random.ts";
import type { Act } from "./attack.ts";

export type Camps = readonly [readonly number[], readonly number[]];

export function lock(block: 0 | 1, hearers: readonly number[], witnesses = hearers): Act {
  return { block, hearers, witnesses, commits: false };
}

export function commit(block: 0 | 1, hearers: readonly number[]): Act {
  return { block, hearers, witnesses: hearers, commits: true };
}

/** Either camp may lock on its block before anything is committed. */
function prelude(random: Random, [first, second]: Camps): Act[] {
  return random.shuffled(random.some([lock(0, first), lock(1, second)], 0.25));
}

/** Once the second block has a polka, any correct validator may rightly leave its lock for it. */
function ending(random: Random, [first, second]: Camps): Act[] {
  const anyQuorum = (): readonly number[] =>
    random.pick([first, first, first, [...second, ...random.some(first)], [...first, ...second]]);
  const relocks = Array.from({ length: random.pick([0, 0, 1, 1, 2]) }, () => {
    const hearers = anyQuorum();
    return lock(1, hearers, random.some(hearers));
  });
  return [...relocks, commit(1, anyQuorum())].map((act) => ({ ...act, cites: true }));
}

/** Two commits in one round, or two polkas in one round and the second commit later. */
export function equivocationScript(random: Random, camps: Camps): Act[] {
  const [first, second] = camps;
  const start = [...prelude(random, camps), commit(0, first)];
  if (random.chance(0.6)) return [...start, { ...commit(1, second), sameRound: true }];
  return [...start, { ...lock(1, second), sameRound: true }, ...ending(random, camps)];
}

/** The coalition commits one block and later prevotes another, with one vote in each step. */
export function amnesiaScript(random: Random, camps: Camps): Act[] {
  const [first, second] = camps;
  const start = [...prelude(random, camps), commit(0, first)];
  if (random.chance(0.35)) start.push({ ...lock(0, first), cites: random.chance(0.5) });
  if (random.chance(0.2)) return [...start, commit(1, second)];
  const witnesses = random.some(second, random.pick([0, 0, 0.5]));
  return [...start, lock(1, second, witnesses), ...ending(random, camps)];
}
