import { createHash } from "node:crypto";
import { RULE_LINES, type RuleLine } from "@quorate/consensus";
import type { Breach } from "../check/violation.ts";
import { FEATURES, type Feature } from "../features.ts";
import type { Run } from "../simulate.ts";
import { Blame } from "./blame.ts";

/** More than anyone replays. Beyond it, findings are only counted, so that memory stays flat. */
export const MAX_LISTED = 1000;

export interface Finding {
  readonly seed: number;
  /** The command that repeats this run alone. */
  readonly replay: string;
}

export type Violation = Finding & Breach;

/** Keeps the first `MAX_LISTED` items, and counts them all. */
export class Sample<Item> {
  readonly listed: Item[] = [];
  count = 0;

  add(item: Item): void {
    if (this.count++ < MAX_LISTED) this.listed.push(item);
  }

  get omitted(): number {
    return this.count - this.listed.length;
  }
}

export function isPlannedFork({ plan, breach }: Run): boolean {
  return plan.expectsFork && breach?.property === "agreement";
}

/** The sum of any number of runs. It keeps only one of them. */
export class Tally {
  runs = 0;
  heights = 0;
  readonly unexpected = new Sample<Violation>();
  /** Kept apart, so that they never crowd out an unexpected one. */
  readonly plannedForks = new Sample<Violation>();
  /** Runs that should have forked, and broke nothing. */
  readonly missedForks = new Sample<Finding>();
  /** For each rule, how many runs reached it, and how often in all. */
  readonly rules = new Map<RuleLine, { runs: number; total: number }>(
    RULE_LINES.map((line) => [line, { runs: 0, total: 0 }]),
  );
  /** How many runs used each. */
  readonly features = new Map<Feature, number>(FEATURES.map((feature) => [feature, 0]));
  /** The run that used the largest share of its progress bound. */
  slowest: { readonly seed: number; readonly share: number } | undefined;
  /** The run to look at: the first with a violation, or else the last. */
  exhibit: Run | undefined;
  readonly blame = new Blame();
  readonly #hash = createHash("sha256");

  constructor(private readonly replayOf: (seed: number) => string) {}

  add(run: Run): void {
    this.runs++;
    this.heights += run.heights;
    this.#hash.update(run.traceHash);
    for (const [line, counts] of this.rules) {
      const reached = run.rules.get(line) ?? 0;
      counts.total += reached;
      if (reached > 0) counts.runs++;
    }
    for (const used of run.features) this.features.set(used, (this.features.get(used) ?? 0) + 1);
    if (!this.exhibit?.breach) this.exhibit = run;
    this.blame.add(run);
    this.#noteOutcome(run);
    this.#noteProgress(run);
  }

  /** How many runs did not end as their plans said. */
  get failures(): number {
    return this.unexpected.count + this.missedForks.count;
  }

  /** Covers every run, in order. */
  get traceHash(): string {
    return this.#hash.copy().digest("hex");
  }

  #noteOutcome(run: Run): void {
    const { seed, expectsFork } = run.plan;
    if (run.breach) {
      const sample = isPlannedFork(run) ? this.plannedForks : this.unexpected;
      sample.add({ seed, ...run.breach, replay: this.replayOf(seed) });
    } else if (expectsFork) {
      this.missedForks.add({ seed, replay: this.replayOf(seed) });
    }
  }

  #noteProgress({ plan, stableAtMs, progressBoundMs, endedAtMs }: Run): void {
    if (stableAtMs === undefined || !progressBoundMs) return;
    const share = (endedAtMs - stableAtMs) / progressBoundMs;
    if (!this.slowest || share > this.slowest.share) this.slowest = { seed: plan.seed, share };
  }
}
