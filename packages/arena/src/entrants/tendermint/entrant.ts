import type { Message } from "@quorate/protocols/rounds";
import { tendermint } from "@quorate/protocols/tendermint";
import { NO_RESTARTS, RELIABLE_LINKS, UNDER_A_THIRD } from "../../assumptions.ts";
import { randomConditions } from "../../conditions.ts";
import { entrant } from "../../entrant.ts";
import { allowanceMs } from "../rounds/allowance.ts";
import { LIES } from "../rounds/lies.ts";
import { ATTACKS } from "../rounds/scenarios.ts";

export const TENDERMINT = entrant<Message>({
  about: "the production core of Tendermint, with the least relaying that keeps it live",
  finality: "immediate",
  assumptions: [UNDER_A_THIRD, RELIABLE_LINKS, NO_RESTARTS],
  create: (seat, { delayMs }) => tendermint(seat, delayMs[1]),
  lies: LIES,
  randomConditions: (random) => randomConditions(random, Object.keys(LIES)),
  allowanceMs: (conditions) => allowanceMs(conditions, 0),
  scenarios: ATTACKS,
});
