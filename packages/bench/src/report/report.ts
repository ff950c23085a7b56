import { availableParallelism, cpus, machine, release, totalmem, type } from "node:os";
import { TXS_PER_SAMPLE } from "../load/generator.ts";
import type { RunOptions } from "../run.ts";
import type { Summary } from "./summary.ts";

export interface Hardware {
  readonly cpu: string;
  readonly cores: number;
  readonly memoryGiB: number;
  readonly system: string;
  readonly node: string;
}

/** What `--json` prints. */
export interface Report {
  readonly hardware: Hardware;
  readonly cometbftVersion: string | undefined;
  readonly settings: RunOptions & { readonly runs: number };
  readonly scenarios: readonly Summary[];
  readonly notes: readonly string[];
}

export const METHOD = [
  "Throughput counts what blocks contain, between two moments at which a new block was seen.",
  `Latency is the wait of broadcast_tx_commit, for one transaction in ${TXS_PER_SAMPLE}. ` +
    "It is taken under full load, so it grows with the number in flight.",
  "CPU is that of all the network's processes. The load generator shares their cores.",
  "Peak memory is VmHWM, which counts mapped files. The anonymous peak is sampled.",
  "Saturated means at this number in flight. Only above 20,000 does Quorate's mempool fill.",
];

export const DIFFERENCES = [
  "Both engines index transactions.",
  "CometBFT waits 1 s after each block, limits each link to 5 MB/s and pools 5,000 transactions.",
  "CometBFT's kvstore is in memory and emits two events. Quorate's is on disk and emits one.",
  "CometBFT runs four processes. Quorate's figures include its sentries, light client and devnet.",
];

export function hardware(): Hardware {
  return {
    cpu: cpus()[0]?.model ?? "unknown processor",
    cores: availableParallelism(),
    memoryGiB: Math.round(totalmem() / 2 ** 30),
    system: `${type()} ${release()} ${machine()}`,
    node: process.version,
  };
}
