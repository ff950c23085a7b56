import { Chained, HEIGHT_TIMEOUT, type Message } from "@quorate/protocols/chained";
import { NO_RESTARTS, RELIABLE_LINKS, UNDER_A_THIRD } from "../../assumptions.ts";
import { type Conditions, randomConditions } from "../../conditions.ts";
import { entrant } from "../../entrant.ts";
import { LIES } from "./lies.ts";
import { SCENARIOS } from "./scenarios.ts";

/** Two correct proposers in a row commit a block, and a rotation has at least n − 2f such pairs. */
function allowanceMs({ validators, faulty, heights, delayMs: [, deltaMs] }: Conditions): number {
  const pairs = Math.max(validators - 2 * Object.keys(faulty).length, 1);
  // One height is under way at stability, and the last pair ends a height after its rotation.
  const needed = Math.ceil(heights / pairs) * validators + 2;
  // A height takes Δ to enter, its timeout, and Δ for the timeouts. The last pull takes 3Δ.
  return (needed * (HEIGHT_TIMEOUT + 2) + 3) * deltaMs;
}

export const chained = entrant<Message>({
  about: "Chained Tendermint: one vote a block, pipelined",
  finality: "immediate",
  assumptions: [UNDER_A_THIRD, RELIABLE_LINKS, NO_RESTARTS],
  create: (seat, { delayMs }, printed) => new Chained(seat, delayMs[1], printed),
  lies: LIES,
  randomConditions: (random) => randomConditions(random, Object.keys(LIES)),
  allowanceMs,
  scenarios: SCENARIOS,
});
