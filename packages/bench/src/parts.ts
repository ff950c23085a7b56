import type { ScenarioName } from "./scenarios.ts";

/** In the order in which one started network goes through them. Nothing can follow `frozen`. */
export const PHASES = ["peak", "latency", "overload", "whole", "frozen"] as const;
export type Phase = (typeof PHASES)[number];

export type Step = readonly [ScenarioName, Phase];

const peaks = (...names: ScenarioName[]): Step[] => names.map((name) => [name, "peak"]);

/** What `--only` chooses from, and the steps that each needs. Block sync has networks of its own. */
export const PARTS = {
  noop: peaks("quorate-noop", "cometbft-noop"),
  latency: [
    ...peaks("quorate-noop", "cometbft-noop"),
    ["quorate-noop", "latency"],
    ["cometbft-noop", "latency"],
    ["cometbft-prompt", "latency"],
  ],
  kvstore: peaks("quorate-kvstore", "cometbft-kvstore"),
  sentries: peaks("quorate-sentries", "cometbft-sentries"),
  split: peaks("quorate-sentries", "quorate-split"),
  frozen: [
    ["quorate-sentries", "whole"],
    ["quorate-sentries", "frozen"],
  ],
  traffic: peaks("quorate-noop", "cometbft-noop"),
  sync: [],
  overload: [
    ...peaks("quorate-noop", "quorate-sentries"),
    ["quorate-noop", "overload"],
    ["quorate-sentries", "overload"],
  ],
  floor: peaks("floor"),
  defaults: peaks("cometbft-default-noop", "cometbft-default-kvstore"),
} satisfies Record<string, readonly Step[]>;

export type Part = keyof typeof PARTS;

/** No target rests on these, so one round of them is enough. */
const ONCE: readonly Part[] = ["floor", "defaults"];

export function partsOfRound(round: number, parts: readonly Part[]): Part[] {
  return parts.filter((part) => round === 1 || !ONCE.includes(part));
}

export function phasesOf(scenario: ScenarioName, parts: readonly Part[]): Phase[] {
  const steps = parts.flatMap((part): readonly Step[] => PARTS[part]);
  return PHASES.filter((phase) => steps.some((step) => step[0] === scenario && step[1] === phase));
}
