import { type Message, RELAY_DELAYS, Zlb } from "@quorate/protocols/zlb";
import { NO_RESTARTS, RELIABLE_LINKS } from "../../assumptions.ts";
import type { Conditions } from "../../conditions.ts";
import { entrant } from "../../entrant.ts";
import { allowanceMs } from "../rounds/allowance.ts";
import {
  BEARABLE_MIX,
  CORRECT_CANDIDATES,
  canFork,
  membersOf,
  mixOf,
  NO_AMNESIA,
} from "./faults.ts";
import { LIES } from "./lies.ts";
import { withABearableMix } from "./random.ts";
import { SCENARIOS } from "./scenarios.ts";
import { settingsOf } from "./settings.ts";
import { Watch } from "./watch.ts";

/**
 * Tendermint's, and at each height a relay to expose the deceitful. Enough liars to fork may do so
 * at the last height. Then come the exclusion and the inclusion, and all the heights again.
 */
function allowanceWithAChangeMs(conditions: Conditions): number {
  const members = membersOf(conditions);
  const relayMs = (RELAY_DELAYS + 2) * conditions.delayMs[1];
  const forMs = (heights: number): number =>
    allowanceMs({ ...conditions, validators: members.length, heights }, 0) +
    (heights + 1) * relayMs;
  const growthMs = forMs(conditions.heights);
  const mayChange = canFork(mixOf(conditions, members), members.length);
  return mayChange ? 2 * growthMs + 2 * forMs(0) : growthMs;
}

export const zlb = entrant<Message>({
  about: "Tendermint that drops proven liars, replaces them after a fork, and merges the branches",
  finality: "eventual",
  assumptions: [BEARABLE_MIX, NO_AMNESIA, CORRECT_CANDIDATES, RELIABLE_LINKS, NO_RESTARTS],
  create: (seat, conditions, printed) => new Zlb(seat, settingsOf(conditions, printed)),
  lies: LIES,
  randomConditions: withABearableMix,
  allowanceMs: allowanceWithAChangeMs,
  watch: (conditions, report) => new Watch(conditions, report),
  scenarios: SCENARIOS,
});
