import { percentile } from "./statistics.ts";

/** The moment at which a new block was first seen. */
export interface Boundary {
  readonly atMs: number;
  readonly height: number;
  /** In all the blocks seen so far, this one included. */
  readonly committedTxs: number;
}

/** A boundary, with the processor time used until then. */
export interface Edge extends Boundary {
  readonly engineCpuMs: number;
  readonly generatorCpuMs: number;
}

export interface LatencySample {
  readonly sentAtMs: number;
  readonly answeredAtMs: number;
  /** False if the wait was given up, which makes the sample a lower bound. */
  readonly committed: boolean;
}

export interface WindowFigures {
  readonly seconds: number;
  readonly blocks: number;
  readonly txs: number;
  readonly txsPerSecond: number;
  readonly cpuMicrosecondsPerTx: number;
  readonly engineCores: number;
  readonly generatorCores: number;
}

export interface Latency {
  readonly medianMs: number;
  readonly p99Ms: number;
  readonly samples: number;
  readonly unconfirmed: number;
}

/** Counts the blocks after `start`, up to and including `end`: those made in the time between. */
export function windowFigures(start: Edge, end: Edge): WindowFigures {
  const elapsedMs = end.atMs - start.atMs;
  const blocks = end.height - start.height;
  const txs = end.committedTxs - start.committedTxs;
  if (txs === 0) throw new Error(`the ${blocks} blocks in the window hold no transaction`);
  const engineCpuMs = end.engineCpuMs - start.engineCpuMs;
  return {
    seconds: elapsedMs / 1000,
    blocks,
    txs,
    txsPerSecond: (txs * 1000) / elapsedMs,
    cpuMicrosecondsPerTx: (engineCpuMs * 1000) / txs,
    engineCores: engineCpuMs / elapsedMs,
    generatorCores: (end.generatorCpuMs - start.generatorCpuMs) / elapsedMs,
  };
}

/** Of the samples sent in the window, however late their answer: the slowest must count too. */
export function latencyIn(
  samples: readonly LatencySample[],
  start: Boundary,
  end: Boundary,
): Latency | undefined {
  const inside = samples.filter(({ sentAtMs }) => sentAtMs >= start.atMs && sentAtMs < end.atMs);
  if (inside.length === 0) return undefined;
  const waitsMs = inside.map(({ sentAtMs, answeredAtMs }) => answeredAtMs - sentAtMs);
  return {
    medianMs: percentile(waitsMs, 50),
    p99Ms: percentile(waitsMs, 99),
    samples: inside.length,
    unconfirmed: inside.filter(({ committed }) => !committed).length,
  };
}
