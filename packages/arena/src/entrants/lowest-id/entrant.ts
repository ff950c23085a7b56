import { LowestId, type Message } from "@quorate/protocols/lowest-id";
import type { Random } from "@quorate/simulator/time";
import { type Assumption, NO_RESTARTS, RELIABLE_LINKS } from "../../assumptions.ts";
import { type Conditions, nodesOf, randomConditions } from "../../conditions.ts";
import { entrant } from "../../entrant.ts";
import { LIES } from "./lies.ts";
import { SCENARIOS } from "./scenarios.ts";

const SOMEONE_CORRECT: Assumption = ({ faulty, validators }) =>
  Object.keys(faulty).length >= validators && "at least one node is correct, but none is";

/** Δ for the last lie to arrive, Δ for its relay, and Δ for a block that was made meanwhile. */
function settlingMs({ validators, clockErrorMs, delayMs: [, deltaMs] }: Conditions): number {
  // A turn that was set by a wrong clock comes within one rotation.
  return (3 + (clockErrorMs > 0 ? validators : 0)) * deltaMs;
}

/** A turn lasts Δ, and each correct node's turn adds a block, which takes Δ to arrive. */
function allowanceMs(conditions: Conditions): number {
  const { validators, faulty, heights, delayMs } = conditions;
  const correct = Math.max(validators - Object.keys(faulty).length, 1);
  return settlingMs(conditions) + (Math.ceil(heights / correct) * validators + 2) * delayMs[1];
}

function withAnyNumberFaulty(random: Random): Conditions {
  const conditions = randomConditions(random, Object.keys(LIES));
  const faulty = random
    .shuffled(nodesOf(conditions))
    .slice(random.between(1, conditions.validators));
  return {
    ...conditions,
    clockErrorMs: random.pick([0, 0, 500]),
    faulty: Object.fromEntries(faulty.map((node) => [node, random.pick(Object.keys(LIES))])),
  };
}

export const lowestId = entrant<Message>({
  about: "eventual finality with any number faulty: at a fork, the lowest creator wins",
  finality: "eventual",
  assumptions: [SOMEONE_CORRECT, RELIABLE_LINKS, NO_RESTARTS],
  create: (seat, { delayMs }, printed) => new LowestId(seat, delayMs[1], printed),
  lies: LIES,
  randomConditions: withAnyNumberFaulty,
  allowanceMs,
  settlingMs,
  scenarios: SCENARIOS,
});
