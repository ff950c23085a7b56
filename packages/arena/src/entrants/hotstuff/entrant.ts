import { type Message, SEARCH_DELTAS } from "@quorate/protocols/epoch-kit";
import { createHotStuff, TIMEOUT_DELTAS } from "@quorate/protocols/hotstuff";
import { NO_RESTARTS, RELIABLE_LINKS, UNDER_A_THIRD } from "../../assumptions.ts";
import { randomConditions } from "../../conditions.ts";
import { entrant } from "../../entrant.ts";
import { epochsWith } from "../epoch-kit/allowance.ts";
import { LIES } from "../epoch-kit/lies.ts";
import { releasedLock } from "../epoch-kit/released-lock.ts";
import { TWO_STAGES, VOTES_AFTER_START } from "./hidden-lock.ts";

/** All enter within 2Δ of the first, all time out, and their Starts take Δ. */
const LONGEST_EPOCH_DELTAS = 2 + TIMEOUT_DELTAS + 1;
/** The one under way at stability, and two for the last confirmation to reach every node. */
const SPARE_EPOCHS = 3;

export const HOTSTUFF = entrant<Message>({
  about: "three stages of votes, at the speed of the network and with no shared clock",
  finality: "immediate",
  assumptions: [UNDER_A_THIRD, RELIABLE_LINKS, NO_RESTARTS],
  create: (seat, { delayMs }, printed) => createHotStuff(seat, { deltaMs: delayMs[1], printed }),
  lies: LIES,
  randomConditions: (random) => ({
    ...randomConditions(random, Object.keys(LIES)),
    clockErrorMs: random.pick([0, 5000]),
  }),
  // Every epoch with a correct leader confirms, if nobody entered it before stability.
  allowanceMs: (conditions) =>
    conditions.delayMs[1] *
    (LONGEST_EPOCH_DELTAS * (SPARE_EPOCHS + epochsWith(conditions.heights, 1, conditions)) +
      SEARCH_DELTAS),
  scenarios: {
    "released-lock": releasedLock(3, TIMEOUT_DELTAS + 1),
    "two-stages": TWO_STAGES,
    "votes-after-start": VOTES_AFTER_START,
  },
});
