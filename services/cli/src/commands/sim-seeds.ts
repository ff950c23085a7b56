import { setImmediate as nextTurn } from "node:timers/promises";
import { print, tell } from "../output.ts";
import { ProgressBar } from "./sim-progress.ts";

export interface SimFlags {
  readonly protocol: string;
  readonly scenario: string;
  readonly scenarioFile?: string;
  readonly asPrinted?: boolean;
  readonly seed: number;
  readonly runs: number;
  readonly failFast?: boolean;
  readonly json?: boolean;
  readonly html?: string;
  readonly list?: boolean;
}

interface Tally<Run> {
  readonly runs: number;
  readonly failures: number;
  add(run: Run): void;
}

/** Runs the seeds until the last or Ctrl-C, prints the summary, and sets the exit code. */
export async function runSeeds<Run>(
  flags: SimFlags,
  tally: Tally<Run>,
  runSeed: (seed: number) => Promise<Run>,
  summary: (cpuSeconds: number) => string,
): Promise<void> {
  const cpuBefore = process.cpuUsage();
  const bar = new ProgressBar(flags.runs);
  let isInterrupted = false;
  const interrupt = (): void => {
    isInterrupted = true;
  };
  process.on("SIGINT", interrupt);
  try {
    while (tally.runs < flags.runs && !isInterrupted && !(flags.failFast && tally.failures > 0)) {
      bar.show(tally.runs, tally.failures);
      tally.add(await runSeed(flags.seed + tally.runs));
      // A run never yields to the event loop, which is where a signal is heard.
      await nextTurn();
    }
  } finally {
    process.off("SIGINT", interrupt);
    bar.clear();
  }
  const { user, system } = process.cpuUsage(cpuBefore);
  print(summary((user + system) / 1e6));
  if (isInterrupted) tell(`Interrupted after ${tally.runs} of ${flags.runs} runs.`);
  if (isInterrupted || tally.failures > 0) process.exitCode = 1;
}
