// Forks for any seed: the committee, the faulty, the rounds, the voters and the restarts are drawn.
import { quorumOf } from "@quorate/protocols/kit";
import type { Justified } from "@quorate/protocols/tenderbake-accountable";
import type { Random } from "@quorate/simulator/time";
import type { Scenario, Staging } from "../../entrant.ts";
import { type Act, endOf, PHASE_MS } from "./plot.ts";
import { staged } from "./staging.ts";

interface Cast {
  readonly correct: readonly number[];
  /** Two sets of correct nodes with none in common, each a quorum with the faulty. */
  readonly camps: readonly [readonly number[], readonly number[]];
  /** The next round that has a faulty proposer. */
  nextRound(): number;
}

function equivocation({ correct, camps, nextRound }: Cast): Act[] {
  const round = nextRound();
  return (["A", "B"] as const).map((value, side) => {
    const voters = camps[side] ?? [];
    return {
      round,
      value,
      preendorsers: voters,
      endorsers: voters,
      decider: correct.at(-side) as number,
    };
  });
}

/** The second camp and the faulty make a quorum for B, which then frees correct locks on A. */
function amnesia({ correct, camps: [first, second], nextRound }: Cast, random: Random): Act[] {
  const acts: Act[] = [];
  const add = (
    value: Act["value"],
    preendorsers: readonly number[],
    endorsers: readonly number[],
    round = nextRound(),
  ): void => {
    const cites = acts.findLast((act) => act.value === value)?.round ?? 0;
    acts.push({ round, value, cites, preendorsers, endorsers });
  };
  const decide = (decider: number): void => void acts.push({ ...(acts.pop() as Act), decider });
  const anyCamp = (): number[] => random.shuffled(correct).slice(0, first.length);
  const [decidesA = 0, decidesB = 0] = random.shuffled(correct);
  if (random.chance(0.3)) add("B", second, random.some(second));
  add("A", first, first);
  decide(decidesA);
  const hasTwoQuorums = random.chance(0.2);
  if (hasTwoQuorums) add("B", second, [], acts.at(-1)?.round);
  else {
    while (random.chance(0.3)) add("A", first, random.some(first));
    add("B", second, anyCamp());
  }
  for (let more = random.between(hasTwoQuorums ? 1 : 0, 3); more > 0; more--) {
    add("B", anyCamp(), more > 1 ? random.some(correct) : anyCamp());
  }
  decide(decidesB);
  return acts;
}

function stage(random: Random, actsOf: (cast: Cast, random: Random) => Act[]): Staging<Justified> {
  const size = random.pick([4, 4, 5, 6, 7, 7, 10, 13]);
  const quorum = quorumOf(size);
  const fewest = 2 * quorum - size;
  const nodes = random.shuffled([...Array(size).keys()]);
  const faulty = nodes.splice(0, random.chance(0.6) ? fewest : random.between(fewest, size - 2));
  const campSize = random.between(
    Math.max(0, quorum - faulty.length),
    Math.floor(nodes.length / 2),
  );
  const camps = [nodes.slice(0, campSize), nodes.slice(nodes.length - campSize)] as const;
  const bakers = random.shuffled([...nodes, ...faulty]);
  let round = random.between(0, 2);
  function nextRound(): number {
    do round++;
    while (!faulty.includes(bakers[(round - 1) % size] as number));
    return round;
  }
  const acts = actsOf({ correct: nodes, camps, nextRound }, random);
  // Just after an endorsement, when only the disk has the lock and what justifies it.
  const crashes = random.some(nodes).map((node) => {
    const fromMs = endOf(random.pick(acts).round) - PHASE_MS + 1;
    return { node, fromMs, toMs: fromMs + PHASE_MS / 4 };
  });
  return staged({ bakers, faulty, acts, crashes });
}

export const FORKS: Readonly<Record<string, Scenario<Justified>>> = {
  "fork-equivocation": {
    about: "over a third endorse two values in one round, and the two decisions convict them",
    stage: (random) => stage(random, equivocation),
  },
  "fork-amnesia": {
    about: "over a third ignore their locks in a later round, and the two decisions convict them",
    stage: (random) => stage(random, amnesia),
  },
};
