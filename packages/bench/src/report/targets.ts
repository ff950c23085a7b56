import { TX_BYTES } from "../engines/network.ts";
import type { Part, Phase } from "../parts.ts";
import { mostMemory, type Results, type Run, runsOf, spreadOf } from "../results.ts";
import { FROZEN_IN_FLIGHT } from "../run.ts";
import { SCENARIOS, type ScenarioName } from "../scenarios.ts";
import type { Spread } from "../statistics.ts";
import { whole } from "./format.ts";

const PEAK_LIMIT_MIB = 600;
/** A fixed rate counts as sent, or as kept up with, from this share of it. */
const KEPT_UP = 0.9;

export interface Target {
  readonly part: Part;
  readonly measure: string;
  readonly quorate: Spread | undefined;
  readonly against: { readonly name: string; readonly figure: Spread | undefined };
  readonly bound: { readonly least: number } | { readonly most: number };
  /** Of the medians. Missing, as is `met`, if either figure is. */
  readonly ratio: number | undefined;
  /** Other conditions that do not hold. */
  readonly faults: readonly string[];
  readonly met: boolean | undefined;
}

type Draft = Omit<Target, "ratio" | "met" | "faults"> & { readonly faults?: readonly string[] };

function judge({ faults = [], ...draft }: Draft): Target {
  const { quorate, against, bound } = draft;
  if (!quorate || !against.figure) return { ...draft, faults, ratio: undefined, met: undefined };
  const ratio = quorate.median / against.figure.median;
  const holds = "least" in bound ? ratio >= bound.least : ratio <= bound.most;
  return { ...draft, faults, ratio, met: holds && faults.length === 0 };
}

const constant = (value: number): Spread => ({ median: value, min: value, max: value });
const rateOf = ({ pace }: Run): number => ("rate" in pace ? pace.rate : 0);
const has = (counts: object): boolean => Object.keys(counts).length > 0;

function faultsOf(runs: readonly Run[], checks: Record<string, (run: Run) => boolean>): string[] {
  return Object.entries(checks).flatMap(([fault, applies]) => (runs.some(applies) ? fault : []));
}

function throughput(results: Results, scenario: ScenarioName, phase: Phase): Spread | undefined {
  return spreadOf(runsOf(results, scenario, phase), (run) => run.txsPerSecond);
}

function peak(
  results: Results,
  part: Part,
  ours: ScenarioName,
  theirs: ScenarioName,
  least: number,
): Draft {
  return {
    part,
    measure: `Transactions a second, \`${SCENARIOS[ours].description}\``,
    quorate: throughput(results, ours, "peak"),
    against: { name: SCENARIOS[theirs].description, figure: throughput(results, theirs, "peak") },
    bound: { least },
  };
}

/** Against whichever tuning of CometBFT has the lower figure. */
function latency(results: Results, name: string, key: "medianMs" | "p99Ms"): Draft {
  const figureOf = (scenario: ScenarioName): Spread | undefined =>
    spreadOf(runsOf(results, scenario, "latency"), (run) => run.latency?.[key]);
  const medianOf = (scenario: ScenarioName): number => figureOf(scenario)?.median ?? Infinity;
  const best =
    medianOf("cometbft-prompt") < medianOf("cometbft-noop") ? "cometbft-prompt" : "cometbft-noop";
  const runs = runsOf(results, "quorate-noop", "latency");
  const rate = spreadOf(runs, rateOf);
  return {
    part: "latency",
    measure: `${name} time to commit in ms${rate ? `, at ${whole(rate.median)} a second` : ""}`,
    quorate: figureOf("quorate-noop"),
    against: { name: SCENARIOS[best].description, figure: figureOf(best) },
    bound: { most: 0.5 },
    faults: faultsOf(runs, {
      "fell behind the rate": (run) => run.txsPerSecond < KEPT_UP * rateOf(run),
      "refused transactions": (run) => has(run.refusals),
      "samples timed out": (run) => (run.latency?.unconfirmed ?? 0) > 0,
    }),
  };
}

function overload(results: Results, scenario: ScenarioName): Draft[] {
  const runs = runsOf(results, scenario, "overload");
  const network = `\`${SCENARIOS[scenario].description}\``;
  const isClear = (reason: string): boolean => /\b(full|busy)\b/.test(reason);
  return [
    {
      part: "overload",
      measure: `Transactions a second when offered twice its peak, ${network}`,
      quorate: throughput(results, scenario, "overload"),
      against: { name: "its peak", figure: throughput(results, scenario, "peak") },
      bound: { least: 0.9 },
      faults: faultsOf(runs, {
        "the load was not all sent": (run) => run.sentPerSecond < KEPT_UP * rateOf(run),
        "refused nothing": (run) => !has(run.refusals),
        "a refusal does not say full or busy": (run) => !Object.keys(run.refusals).every(isClear),
        "requests went unanswered": (run) => has(run.failures),
      }),
    },
    {
      part: "overload",
      measure: `Largest process in MiB when offered twice its peak, ${network}`,
      quorate: runs.length > 0 ? constant(mostMemory(runs, "peakMiB")) : undefined,
      against: { name: "the limit", figure: constant(PEAK_LIMIT_MIB) },
      bound: { most: 1 },
    },
  ];
}

export function targetsOf(results: Results): Target[] {
  const syncRate = (engine: string): Spread | undefined =>
    spreadOf(results.syncs, (run) => (run.engine === engine ? run.blocksPerSecond : undefined));
  const drafts: Draft[] = [
    peak(results, "noop", "quorate-noop", "cometbft-noop", 3),
    latency(results, "Median", "medianMs"),
    latency(results, "99th-percentile", "p99Ms"),
    peak(results, "kvstore", "quorate-kvstore", "cometbft-kvstore", 2),
    peak(results, "sentries", "quorate-sentries", "cometbft-sentries", 2),
    peak(results, "split", "quorate-split", "quorate-sentries", 0.5),
    {
      part: "frozen",
      measure: `Transactions a second with one validator frozen, ${whole(FROZEN_IN_FLIGHT)} in flight`,
      quorate: throughput(results, "quorate-sentries", "frozen"),
      against: { name: "none frozen", figure: throughput(results, "quorate-sentries", "whole") },
      bound: { least: 0.8 },
    },
    {
      part: "traffic",
      measure: "Bytes from peers for each committed transaction, on a full mesh",
      quorate: spreadOf(runsOf(results, "quorate-noop", "peak"), (run) => run.peerBytesPerTx),
      against: { name: "its size", figure: constant(TX_BYTES) },
      bound: { most: 1.5 },
    },
    {
      part: "sync",
      measure: "Block sync, blocks a second",
      quorate: syncRate("quorate"),
      against: { name: "CometBFT, tuned", figure: syncRate("cometbft") },
      bound: { least: 2 },
    },
    ...overload(results, "quorate-noop"),
    ...overload(results, "quorate-sentries"),
  ];
  return drafts.map(judge);
}
