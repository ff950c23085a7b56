import { RULE_LINES, type RuleLine } from "@quorate/consensus";
import type { Breach } from "./check/violation.ts";
import { type Feature, featuresUsed } from "./features.ts";
import type { Findings } from "./fork/inquest.ts";
import type { Machine } from "./machine/machine.ts";
import { isCorrect, type Plan } from "./plan.ts";
import type { Moment } from "./trace.ts";
import { World } from "./world.ts";

/** What came of one run. All times are simulated. */
export interface Run {
  readonly plan: Plan;
  readonly breach: Breach | undefined;
  /** The highest height that a correct node decided. */
  readonly heights: number;
  readonly evidence: number;
  /** Undefined unless a fork was audited. */
  readonly findings: Findings | undefined;
  readonly endedAtMs: number;
  readonly stableAtMs: number | undefined;
  /** The time that the progress checker allowed after that. */
  readonly progressBoundMs: number | undefined;
  /** How often correct validators applied each rule of Algorithm 1, by its line. */
  readonly rules: ReadonlyMap<RuleLine, number>;
  readonly features: readonly Feature[];
  readonly moments: readonly Moment[];
  readonly traceHash: string;
}

async function countRules(machines: readonly Machine[]): Promise<Map<RuleLine, number>> {
  const counts = new Map(RULE_LINES.map((line) => [line, 0]));
  const validators = machines.filter(({ node }) => isCorrect(node) && node.validator !== undefined);
  for (const registry of validators.flatMap(({ registries }) => registries)) {
    const metric = await registry.getSingleMetric("quorate_consensus_rules_total")?.get();
    for (const { labels, value } of metric?.values ?? []) {
      const line = Number(labels.line) as RuleLine;
      counts.set(line, (counts.get(line) ?? 0) + value);
    }
  }
  return counts;
}

/** One plan gives one run, on any machine. */
export async function simulate(plan: Plan): Promise<Run> {
  const world = new World(plan);
  await world.run();
  return {
    plan,
    breach: world.breach,
    heights: world.referee.chain.tip,
    evidence: world.referee.chain.evidenceCommitted,
    findings: world.director?.findings,
    endedAtMs: world.scheduler.nowMs,
    stableAtMs: world.progress.stable?.atMs,
    progressBoundMs: world.progress.stable?.boundMs,
    rules: await countRules(world.machines),
    features: await featuresUsed(world.machines, plan),
    moments: world.trace.moments,
    traceHash: world.trace.digest(),
  };
}
