import { createEpoch } from "@quorate/protocols/epoch";
import { type Message, SEARCH_DELTAS } from "@quorate/protocols/epoch-kit";
import { NO_RESTARTS, RELIABLE_LINKS, SHARED_CLOCK, UNDER_A_THIRD } from "../../assumptions.ts";
import { randomConditions } from "../../conditions.ts";
import { entrant } from "../../entrant.ts";
import { epochsWith } from "../epoch-kit/allowance.ts";
import { highestSeen } from "../epoch-kit/highest-seen.ts";
import { LIES } from "../epoch-kit/lies.ts";
import { releasedLock } from "../epoch-kit/released-lock.ts";

const EPOCH_DELTAS = 3;

export const EPOCH = entrant<Message>({
  about: "Tendermint in epochs of 3Δ on a shared clock, with two stages of votes",
  finality: "immediate",
  assumptions: [UNDER_A_THIRD, RELIABLE_LINKS, SHARED_CLOCK, NO_RESTARTS],
  create: (seat, { delayMs }, printed) => createEpoch(seat, { deltaMs: delayMs[1], printed }),
  lies: LIES,
  randomConditions: (random) => randomConditions(random, Object.keys(LIES)),
  // Every epoch with a correct leader confirms, if it begins Δ or more after stability.
  allowanceMs: (conditions) =>
    conditions.delayMs[1] *
    (1 + EPOCH_DELTAS * (1 + epochsWith(conditions.heights, 1, conditions)) + SEARCH_DELTAS),
  scenarios: {
    "released-lock": releasedLock(2, EPOCH_DELTAS),
    "highest-seen": highestSeen(EPOCH_DELTAS),
  },
});
