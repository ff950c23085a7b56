import type { RunOptions } from "./options.ts";
import type { Row } from "./rows.ts";
import type { Traffic } from "./traffic.ts";

/** What a node has done, or a mean of that. */
export interface Work extends Readonly<Record<Traffic, number>> {
  readonly signatureChecks: number;
  /** Received, like the bytes. */
  readonly messages: number;
  readonly busyMs: number;
}

/** The moment at which the observer committed a block. Its counts run from the start. */
export interface Sample {
  readonly atMs: number;
  readonly latenciesMs: readonly number[];
  readonly failedRounds: number;
  /** The mean over all nodes. */
  readonly work: Work;
}

export interface Figures {
  readonly txsPerSecond: number;
  readonly blockSeconds: number;
  readonly latencySeconds: number;
  readonly failedRounds: number;
  readonly perNodeAndHeight: Work;
  readonly blocks: readonly { readonly ms: number; readonly txs: number; readonly round: number }[];
}

/** All times are simulated. */
export interface Result {
  readonly row: Row;
  readonly options: RunOptions;
  readonly peersPerNode: number;
  /** Where two nodes decided different blocks, which ends the run. */
  readonly forkedAtHeight: number | undefined;
  /** Undefined if a fork came before any measured height. */
  readonly figures: Figures | undefined;
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function workOf(figureOf: (kind: keyof Work) => number): Work {
  return {
    signatureChecks: figureOf("signatureChecks"),
    messages: figureOf("messages"),
    voteBytes: figureOf("voteBytes"),
    certificateBytes: figureOf("certificateBytes"),
    txBytes: figureOf("txBytes"),
    blockBytes: figureOf("blockBytes"),
    busyMs: figureOf("busyMs"),
  };
}

/** The first sample only opens the window. */
export function figuresOf(samples: readonly Sample[]): Figures | undefined {
  const [first, ...measured] = samples;
  const last = measured.at(-1);
  if (!first || !last) return undefined;
  const seconds = (last.atMs - first.atMs) / 1000;
  const latenciesMs = measured.flatMap((sample) => sample.latenciesMs);
  return {
    txsPerSecond: latenciesMs.length / seconds,
    blockSeconds: seconds / measured.length,
    latencySeconds: mean(latenciesMs) / 1000,
    failedRounds: last.failedRounds - first.failedRounds,
    perNodeAndHeight: workOf((kind) => (last.work[kind] - first.work[kind]) / measured.length),
    blocks: measured.map((sample, index) => {
      const before = samples[index] as Sample;
      const round = sample.failedRounds - before.failedRounds;
      return { ms: Math.round(sample.atMs - before.atMs), txs: sample.latenciesMs.length, round };
    }),
  };
}
