import type { Machine, Seat } from "@quorate/protocols/kit";
import { Lockless, Lockstep, type Message } from "@quorate/protocols/lockstep";
import { NO_RESTARTS, RELIABLE_LINKS, SHARED_CLOCK, UNDER_A_THIRD } from "../../assumptions.ts";
import { type Conditions, randomConditions } from "../../conditions.ts";
import { type Entrant, entrant } from "../../entrant.ts";
import { LIES } from "./lies.ts";
import { SCENARIOS } from "./scenarios.ts";

function create(seat: Seat, { delayMs }: Conditions, printed?: string): Machine<Message> {
  if (printed === "one-stage") return new Lockless(seat, delayMs[1], 1);
  if (printed === "no-lock") return new Lockless(seat, delayMs[1], 2);
  return new Lockstep(seat, delayMs[1], printed === "own-block");
}

/** Theorem 6.2: a correct leader after a correct leader commits, and n rounds have n − 2f such. */
function allowanceMs({ validators, faulty, heights, delayMs }: Conditions): number {
  const heightsPerRotation = Math.max(1, validators - 2 * Object.keys(faulty).length);
  // One round to reach a round's start, one for the first pair's first leader, one for laggards.
  const rounds = Math.ceil(heights / heightsPerRotation) * validators + 3;
  return (1 + 4 * rounds) * delayMs[1];
}

export const lockstep: Entrant = entrant<Message>({
  about: "the lecture notes' Tendermint: two stages of votes, in rounds of 4Δ on a shared clock",
  finality: "immediate",
  assumptions: [UNDER_A_THIRD, SHARED_CLOCK, RELIABLE_LINKS, NO_RESTARTS],
  create,
  lies: LIES,
  randomConditions: (random) => randomConditions(random, Object.keys(LIES)),
  allowanceMs,
  scenarios: SCENARIOS,
});
