import type { LoadReport, Pace } from "@quorate/load";
import type { Phase } from "./parts.ts";
import type { ScenarioName } from "./scenarios.ts";
import { type Spread, spread } from "./statistics.ts";
import type { ProcessMemory } from "./watch.ts";

/** One phase of one network, in one round. */
export interface Run extends LoadReport {
  readonly scenario: ScenarioName;
  readonly phase: Phase;
  readonly pace: Pace;
  readonly warmUpSeconds: number;
  readonly cpuMicrosecondsPerTx: number;
  readonly engineCores: number;
  /** The peaks are those since the network started. */
  readonly memory: readonly ProcessMemory[];
  /** Received from peers for each committed transaction, by the node that received the most. */
  readonly peerBytesPerTx: number | undefined;
}

export interface SyncRun {
  readonly engine: "quorate" | "cometbft";
  readonly blocks: number;
  readonly txsPerBlock: number;
  readonly blocksPerSecond: number;
  readonly cpuMicrosecondsPerBlock: number;
  readonly peakMiB: number;
}

export interface Results {
  readonly runs: Run[];
  readonly syncs: SyncRun[];
  readonly failures: string[];
}

export function runsOf({ runs }: Results, scenario: ScenarioName, phase: Phase): Run[] {
  return runs.filter((run) => run.scenario === scenario && run.phase === phase);
}

/** Missing if no run has the figure. */
export function spreadOf<Item>(
  items: readonly Item[],
  figure: (item: Item) => number | undefined,
): Spread | undefined {
  const values = items.flatMap((item) => figure(item) ?? []);
  return values.length > 0 ? spread(values) : undefined;
}

/** The largest process of any run. */
export function mostMemory(
  runs: readonly Run[],
  key: Exclude<keyof ProcessMemory, "name">,
): number {
  return Math.max(...runs.flatMap(({ memory }) => memory.map((each) => each[key])));
}
