import { createHash } from "node:crypto";
import { type Finding, Sample } from "@quorate/simulator/report";
import type { Entrant } from "../entrant.ts";
import type { Outcome } from "../play.ts";
import { BlameSeen } from "./blame.ts";
import { FinalitySeen } from "./finality.ts";

type Violation = Finding & NonNullable<Outcome["breach"]>;

/** What is being run. */
export interface Trial {
  readonly protocol: string;
  readonly entrant: Entrant;
  readonly about: string;
  /** The rule that is followed as printed. */
  readonly printed: string | undefined;
  /** The property that every run sets out to break. */
  readonly breaks: string | undefined;
  replayOf(seed: number): string;
}

/** The sum of any number of runs. It keeps none of them. */
export class Tally {
  runs = 0;
  heights = 0;
  readonly unexpected = new Sample<Violation>();
  /** Kept apart, so that they never crowd out an unexpected one. */
  readonly planned = new Sample<Violation>();
  /** Runs that should have broken a property, and broke nothing. */
  readonly missed = new Sample<Finding>();
  readonly finality = new FinalitySeen();
  readonly blame = new BlameSeen();
  /** For each assumption that a run broke, how the first did. */
  readonly #broken = new Map<number, string>();
  readonly #hash = createHash("sha256");

  constructor(readonly trial: Trial) {}

  add({ seed, outcome }: { readonly seed: number; readonly outcome: Outcome }): void {
    const { entrant, breaks, replayOf } = this.trial;
    const { breach, conditions, heights, outputs } = outcome;
    this.runs++;
    this.heights += heights;
    this.#hash.update(JSON.stringify({ ...outcome, outputs: [...outputs] }));
    this.finality.add(seed, outcome);
    this.blame.add(seed, outcome);
    for (const [index, assumption] of entrant.assumptions.entries()) {
      const how = !this.#broken.has(index) && assumption(conditions);
      if (how) this.#broken.set(index, how);
    }
    if (breach) {
      const sample = breach.property === breaks ? this.planned : this.unexpected;
      sample.add({ seed, ...breach, replay: replayOf(seed) });
    } else if (breaks) this.missed.add({ seed, replay: replayOf(seed) });
  }

  /** How many runs did not end as the scenario said. */
  get failures(): number {
    return this.unexpected.count + this.missed.count;
  }

  get brokenAssumptions(): string[] {
    return [...this.#broken.values()];
  }

  /** Covers the outcome of every run, in order. */
  get traceHash(): string {
    return this.#hash.copy().digest("hex");
  }
}
