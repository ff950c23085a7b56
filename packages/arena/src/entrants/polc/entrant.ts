import { polc } from "@quorate/protocols/polc";
import type { Message } from "@quorate/protocols/rounds";
import { NO_RESTARTS, RELIABLE_LINKS, UNDER_A_THIRD } from "../../assumptions.ts";
import { randomConditions } from "../../conditions.ts";
import { entrant } from "../../entrant.ts";
import { allowanceMs } from "../rounds/allowance.ts";
import { LIES } from "../rounds/lies.ts";
import { SCENARIOS } from "./scenarios.ts";

export const POLC = entrant<Message>({
  about: "the older Tendermint: a node prevotes its lock until a Proof of Lock Change frees it",
  finality: "immediate",
  assumptions: [UNDER_A_THIRD, RELIABLE_LINKS, NO_RESTARTS],
  create: (seat, { delayMs }, printed) => polc(seat, delayMs[1], printed),
  lies: LIES,
  randomConditions: (random) => randomConditions(random, Object.keys(LIES)),
  allowanceMs: (conditions) => allowanceMs(conditions, conditions.delayMs[1]),
  scenarios: SCENARIOS,
});
