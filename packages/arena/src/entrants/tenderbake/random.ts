import type { Message } from "@quorate/protocols/tenderbake";
import type { Random } from "@quorate/simulator/time";
import { CALM, nodesOf, randomConditions } from "../../conditions.ts";
import type { Scenario } from "../../entrant.ts";
import { LIES } from "./lies.ts";
import { lossy } from "./script.ts";
import type { BakingConditions } from "./settings.ts";

/** Adds loss, wrong clocks, crashes, observers, lasting skew, and first rounds that are too short. */
export function roughConditions(random: Random, lies = Object.keys(LIES)): BakingConditions {
  const base = randomConditions(random, lies);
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

/** Even loss seldom lets just one baker decide, and pulls soon hide it when it does. */
export const STORM: Scenario<Message> = {
  about: "endorsements and pulls are mostly lost, so that heads differ while bakers hold locks",
  stage(random) {
    const lie = random.pick(["equivocation", "twins", "selective-release"]);
    const faulty = random.chance(0.5) ? { [random.between(0, 3)]: lie } : {};
    const baking = { growthMs: 5, pullEveryMs: 500 };
    const chances: Record<string, number> = { propose: 0.95, preendorse: 0.9, endorse: 0.4 };
    const otherChance = random.pick([0.1, 0.2, 0.3]);
    const conditions = {
      ...CALM,
      stableAtMs: random.between(2000, 8000),
      heights: 2,
      faulty,
      baking,
    };
    return lossy(conditions, (_, type) => random.chance(chances[type] ?? otherChance));
  },
};
