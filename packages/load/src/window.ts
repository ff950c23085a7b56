import type { Boundary } from "./block-follower.ts";

/** A boundary, with what the generator had done until then. */
export interface Edge extends Boundary {
  readonly sentTxs: number;
  readonly cpuMs: number;
}

export interface LatencySample {
  readonly dueAtMs: number;
  readonly answeredAtMs: number;
  /** False if the wait was given up, which makes the sample a lower bound. */
  readonly committed: boolean;
}

export interface WindowFigures {
  readonly seconds: number;
  readonly blocks: number;
  readonly txs: number;
  readonly txsPerSecond: number;
  readonly sentPerSecond: number;
  /** The generator's processor time, over the time that passed. */
  readonly generatorCores: number;
}

export interface Latency {
  readonly medianMs: number;
  readonly p90Ms: number;
  readonly p99Ms: number;
  readonly maxMs: number;
  readonly samples: number;
  readonly unconfirmed: number;
}

/** By nearest rank: the least value that `percent` of the values do not exceed. */
export function percentile(values: readonly number[], percent: number): number {
  if (values.length === 0) throw new Error("there are no values to summarize");
  const rank = Math.max(1, Math.ceil((percent * values.length) / 100));
  return Float64Array.from(values).sort()[rank - 1] as number;
}

/** Counts the blocks after `start`, up to and including `end`: those made in the time between. */
export function windowFigures(start: Edge, end: Edge): WindowFigures {
  const elapsedMs = end.atMs - start.atMs;
  const txs = end.committedTxs - start.committedTxs;
  return {
    seconds: elapsedMs / 1000,
    blocks: end.height - start.height,
    txs,
    txsPerSecond: (txs * 1000) / elapsedMs,
    sentPerSecond: ((end.sentTxs - start.sentTxs) * 1000) / elapsedMs,
    generatorCores: (end.cpuMs - start.cpuMs) / elapsedMs,
  };
}

/** Of the samples due in the window, however late their answer: the slowest must count too. */
export function latencyIn(
  samples: readonly LatencySample[],
  start: Boundary,
  end: Boundary,
): Latency | undefined {
  const inside = samples.filter(({ dueAtMs }) => dueAtMs >= start.atMs && dueAtMs < end.atMs);
  if (inside.length === 0) return undefined;
  const waitsMs = inside.map(({ dueAtMs, answeredAtMs }) => answeredAtMs - dueAtMs);
  return {
    medianMs: percentile(waitsMs, 50),
    p90Ms: percentile(waitsMs, 90),
    p99Ms: percentile(waitsMs, 99),
    maxMs: percentile(waitsMs, 100),
    samples: inside.length,
    unconfirmed: inside.filter(({ committed }) => !committed).length,
  };
}
