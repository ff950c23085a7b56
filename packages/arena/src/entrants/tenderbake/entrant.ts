import { faultsOf } from "@quorate/protocols/kit";
import type { Message } from "@quorate/protocols/tenderbake";
import type { Assumption } from "../../assumptions.ts";
import { entrant } from "../../entrant.ts";
import { allowanceMs } from "./bounds.ts";
import { FLAWS } from "./flaws.ts";
import { watchInvariants } from "./invariants.ts";
import { LIES } from "./lies.ts";
import { createNode } from "./node.ts";
import { roughConditions, STORM } from "./random.ts";
import { SCENARIOS } from "./scenarios.ts";
import { settingsOf } from "./settings.ts";
import { Timing } from "./timing.ts";

const UNDER_A_THIRD_OF_EACH_COMMITTEE: Assumption = (conditions) => {
  const [count, { committeeSize }] = [
    Object.keys(conditions.faulty).length,
    settingsOf(conditions),
  ];
  return (
    count > faultsOf(committeeSize) &&
    `under a third of each committee is faulty, but ${count} of ${committeeSize} may be`
  );
};

export const tenderbake = entrant<Message>({
  about: "clock-driven rounds, bounded buffers, changing committees and chain pulls",
  finality: "immediate",
  assumptions: [UNDER_A_THIRD_OF_EACH_COMMITTEE],
  create: createNode,
  lies: LIES,
  randomConditions: roughConditions,
  allowanceMs,
  watch(conditions, report) {
    if (!settingsOf(conditions).checksInvariants) return {};
    const [invariants, timing] = [watchInvariants(report), new Timing(conditions, report)];
    return {
      ...invariants,
      handled(...event) {
        invariants.handled?.(...event);
        timing.handled(...event);
      },
    };
  },
  scenarios: { ...SCENARIOS, ...FLAWS, storm: STORM },
});
