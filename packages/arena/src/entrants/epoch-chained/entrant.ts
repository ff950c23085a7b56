import { createEpochChained } from "@quorate/protocols/epoch-chained";
import { type Message, SEARCH_DELTAS } from "@quorate/protocols/epoch-kit";
import { NO_RESTARTS, RELIABLE_LINKS, SHARED_CLOCK, UNDER_A_THIRD } from "../../assumptions.ts";
import { randomConditions } from "../../conditions.ts";
import { entrant } from "../../entrant.ts";
import { epochsWith } from "../epoch-kit/allowance.ts";
import { highestSeen } from "../epoch-kit/highest-seen.ts";
import { LIES } from "../epoch-kit/lies.ts";
import { hiddenPair } from "./hidden-pair.ts";

const EPOCH_DELTAS = 2;

export const EPOCH_CHAINED = entrant<Message>({
  about: "epochs of 2Δ on a shared clock, where one vote also serves as the parent's second",
  finality: "immediate",
  assumptions: [UNDER_A_THIRD, RELIABLE_LINKS, SHARED_CLOCK, NO_RESTARTS],
  create: (seat, { delayMs }, printed) =>
    createEpochChained(seat, { deltaMs: delayMs[1], printed }),
  lies: LIES,
  randomConditions: (random) => randomConditions(random, Object.keys(LIES)),
  // Two successive correct leaders confirm, if the first begins Δ or more after stability.
  allowanceMs: (conditions) =>
    conditions.delayMs[1] *
    (1 + EPOCH_DELTAS * (1 + epochsWith(conditions.heights, 2, conditions)) + SEARCH_DELTAS),
  scenarios: {
    "hidden-pair": hiddenPair(EPOCH_DELTAS),
    "highest-seen": highestSeen(EPOCH_DELTAS),
  },
});
