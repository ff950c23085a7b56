import {
  AccountableForking,
  epochMsOf,
  leaderOf,
  type Message,
  majorityOf,
} from "@quorate/protocols/accountable-forking";
import type { Random } from "@quorate/simulator/time";
import { type Assumption, NO_RESTARTS, RELIABLE_LINKS, SHARED_CLOCK } from "../../assumptions.ts";
import { type Conditions, nodesOf, randomConditions } from "../../conditions.ts";
import { type Breach, entrant, type Watcher } from "../../entrant.ts";
import { LIES } from "./lies.ts";
import { SCENARIOS } from "./scenarios.ts";

/** Streamlet's bound: this many correct leaders in a row finalize a new block everywhere. */
const GOOD_RUN = 5;
/** Beyond the fault bound a good run may never come. */
const MOST_EPOCHS = 10_000;

const UNDER_A_HALF: Assumption = ({ faulty, validators }) => {
  const count = Object.keys(faulty).length;
  return 2 * count >= validators && `under a half is faulty, but ${count} of ${validators} are`;
};

/** From stability to the end of so many good runs, which may overlap. */
function untilGoodRunsMs(runs: number, conditions: Conditions): number {
  const { validators, faulty, stableAtMs, delayMs } = conditions;
  const epochMs = epochMsOf(delayMs[1]);
  // What was sent before stability takes Δ to arrive, and its relay another.
  let epoch = Math.ceil(stableAtMs / epochMs) + 1;
  const last = epoch + runs + MOST_EPOCHS * runs;
  for (let found = 0, streak = 0; found < runs && epoch < last; ) {
    epoch++;
    streak = faulty[leaderOf(epoch, validators)] === undefined ? streak + 1 : 0;
    if (streak >= GOOD_RUN) found++;
  }
  return epoch * epochMs - stableAtMs;
}

function withUnderAHalfFaulty(random: Random): Conditions {
  const validators = random.pick([3, 3, 3, 4, 4, 5, 5]);
  const conditions = randomConditions(random, Object.keys(LIES));
  const nodes = random.shuffled(nodesOf({ ...conditions, validators }));
  const faulty = nodes.slice(0, random.chance(0.85) ? validators - majorityOf(validators) : 0);
  const throughout = { fromMs: 0, toMs: conditions.stableAtMs };
  const partitions = random.chance(0.5) ? [throughout] : conditions.partitions;
  return {
    ...conditions,
    validators,
    // A liar must reach both sides to cause a fork.
    synchronousLinks: random
      .some(faulty, 0.7)
      .flatMap((liar) => nodes.map((node) => [liar, node] as const))
      .filter(([liar, node]) => liar !== node),
    partitions: partitions.map((it) => ({ ...it, nodes: random.some(nodes) })),
    faulty: Object.fromEntries(faulty.map((node) => [node, random.pick(Object.keys(LIES))])),
  };
}

function watch({ faulty }: Conditions, report: (breach: Breach) => void): Watcher<Message> {
  return {
    handled(node, machine) {
      for (const accused of machine instanceof AccountableForking ? machine.exposed : []) {
        if (faulty[accused] !== undefined) continue;
        const detail = `node ${node} accused node ${accused}, which is correct`;
        report({ property: "accountability", detail });
      }
    },
  };
}

export const accountableForking = entrant<Message>({
  about: "eventual finality with under a half faulty: each fork exposes someone, so forks end",
  finality: "eventual",
  assumptions: [UNDER_A_HALF, RELIABLE_LINKS, SHARED_CLOCK, NO_RESTARTS],
  create: (seat, { delayMs }, printed) => new AccountableForking(seat, delayMs[1], printed),
  lies: LIES,
  randomConditions: withUnderAHalfFaulty,
  settlingMs: (conditions) => untilGoodRunsMs(1, conditions),
  // The last vote may be due at the very end of its epoch.
  allowanceMs: (conditions) => untilGoodRunsMs(1 + conditions.heights, conditions) + 1,
  watch,
  scenarios: SCENARIOS,
});
