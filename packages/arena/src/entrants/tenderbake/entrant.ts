import { faultsOf } from "@quorate/protocols/kit";
import type { Message } from "@quorate/protocols/tenderbake";
import type { Random } from "@quorate/simulator/time";
import type { Assumption } from "../../assumptions.ts";
import { nodesOf, randomConditions } from "../../conditions.ts";
import { entrant } from "../../entrant.ts";
import { allowanceMs } from "./bounds.ts";
import { FLAWS } from "./flaws.ts";
import { watchInvariants } from "./invariants.ts";
import { LIES } from "./lies.ts";
import { createNode } from "./node.ts";
import { SCENARIOS } from "./scenarios.ts";
import { type BakingConditions, settingsOf } from "./settings.ts";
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

/** Adds loss, wrong clocks, crashes, observers, lasting skew, and first rounds that are too short. */
function roughConditions(random: Random): BakingConditions {
  const base = randomConditions(random, Object.keys(LIES));
  const { stableAtMs } = base;
  const conditions = { ...base, validators: base.validators + random.pick([0, 0, 1, 3]) };
  const nodes = nodesOf(conditions);
  const correct = nodes.filter((node) => base.faulty[node] === undefined);
  const crashes = (stableAtMs > 0 && random.chance(0.5) ? random.some(correct) : []).map((node) => {
    const fromMs = random.between(1, stableAtMs - 1);
    const downMs = random.between(1, random.pick([50, 500, stableAtMs]));
    return { node, fromMs, toMs: Math.min(fromMs + downMs, stableAtMs) };
  });
  const skewMs = random.pick([0, 0, 20]);
  return {
    ...conditions,
    loss: random.pick([0, 0.1, 0.3, 0.5]),
    clockErrorMs: random.pick([0, 0, 50, 400, 2000]),
    crashes,
    baking: {
      firstPhaseMs: random.pick([70, 101, 101]) + 2 * skewMs,
      growthMs: random.pick([10, 50]),
      pullEveryMs: random.pick([300, 1000, 3000]),
      committeeSize: base.validators,
      committeeLag: random.between(1, 3),
      clocks: skewMs
        ? nodes.map((node) => ({ node, offsetMs: random.between(-skewMs, skewMs) }))
        : [],
    },
  };
}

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
  scenarios: { ...SCENARIOS, ...FLAWS },
});
