import { gauge } from "./check/devices.ts";
import type { Machine } from "./machine/machine.ts";
import { isCorrect, type Plan } from "./plan.ts";

export const FEATURES = ["block sync", "state sync", "pruning", "vote extensions"] as const;
export type Feature = (typeof FEATURES)[number];

/** What correct nodes really did in a run, which a plan can only make likely. */
export async function featuresUsed(machines: readonly Machine[], plan: Plan): Promise<Feature[]> {
  const used = new Set<Feature>(plan.extensions ? ["vote extensions"] : []);
  for (const { registries, trusted } of machines.filter(({ node }) => isCorrect(node))) {
    for (const registry of registries) {
      if ((await gauge(registry, "quorate_consensus_synced_blocks_total")) > 0)
        used.add("block sync");
      if ((await gauge(registry, "quorate_consensus_first_block")) > 1)
        used.add(trusted ? "state sync" : "pruning");
    }
  }
  return FEATURES.filter((feature) => used.has(feature));
}
