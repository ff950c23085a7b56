import type { Run } from "../run.ts";
import type { Scenario } from "../scenarios.ts";
import { type Spread, spread } from "../statistics.ts";
import type { ProcessMemory } from "../watch.ts";

export const IDLE_LIMIT_MIB = 200;
export const PEAK_LIMIT_MIB = 600;

export interface Outcome {
  readonly scenario: Scenario;
  readonly runs: Run[];
  readonly failures: string[];
}

export interface Figures {
  readonly txsPerSecond: Spread;
  readonly latencyMedianMs: Spread | undefined;
  readonly latencyP99Ms: Spread | undefined;
  readonly cpuMicrosecondsPerTx: Spread;
  /** Each process at its worst over the runs. */
  readonly memory: readonly ProcessMemory[];
  readonly idleLimitHolds: boolean;
  readonly peakLimitHolds: boolean;
}

export interface Summary extends Pick<Scenario, "name" | "engine" | "description"> {
  /** Missing if no run succeeded. */
  readonly figures: Figures | undefined;
  /** Median throughput over that of the baseline, if both were measured. */
  readonly ratio: { readonly to: string; readonly txsPerSecond: number } | undefined;
  readonly runs: readonly Run[];
  readonly failures: readonly string[];
}

function worstMemory(runs: readonly Run[]): ProcessMemory[] {
  const all = runs.flatMap(({ memory }) => memory);
  return [...new Set(all.map(({ name }) => name))].map((name) => {
    const worst = (key: Exclude<keyof ProcessMemory, "name">): number =>
      Math.max(...all.filter((each) => each.name === name).map((each) => each[key]));
    return {
      name,
      idleMiB: worst("idleMiB"),
      idleAnonymousMiB: worst("idleAnonymousMiB"),
      peakMiB: worst("peakMiB"),
      peakAnonymousMiB: worst("peakAnonymousMiB"),
    };
  });
}

function figuresOf(runs: readonly Run[]): Figures | undefined {
  if (runs.length === 0) return undefined;
  const latencies = runs.flatMap(({ latency }) => latency ?? []);
  const latency = (key: "medianMs" | "p99Ms"): Spread | undefined =>
    latencies.length > 0 ? spread(latencies.map((each) => each[key])) : undefined;
  const memory = worstMemory(runs);
  return {
    txsPerSecond: spread(runs.map((run) => run.txsPerSecond)),
    latencyMedianMs: latency("medianMs"),
    latencyP99Ms: latency("p99Ms"),
    cpuMicrosecondsPerTx: spread(runs.map((run) => run.cpuMicrosecondsPerTx)),
    memory,
    idleLimitHolds: memory.every(({ idleMiB }) => idleMiB < IDLE_LIMIT_MIB),
    peakLimitHolds: memory.every(({ peakMiB }) => peakMiB < PEAK_LIMIT_MIB),
  };
}

export function summarize(outcomes: readonly Outcome[]): Summary[] {
  const byName = new Map(outcomes.map(({ scenario, runs }) => [scenario.name, figuresOf(runs)]));
  return outcomes.map(({ scenario: { name, engine, description, baseline = "" }, ...results }) => {
    const figures = byName.get(name);
    const theirs = byName.get(baseline)?.txsPerSecond.median;
    const ratio =
      figures && theirs
        ? { to: baseline, txsPerSecond: figures.txsPerSecond.median / theirs }
        : undefined;
    return { name, engine, description, figures, ratio, ...results };
  });
}
