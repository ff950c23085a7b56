import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { messageOf, UserError } from "@quorate/runtime";
import {
  pageOf,
  type Run,
  SCENARIOS,
  simulate,
  summaryAsJson,
  summaryAsText,
  Tally,
} from "@quorate/simulator";
import { commandLine } from "../command-line.ts";
import { ProgressBar } from "./sim-progress.ts";

export interface SimFlags {
  readonly scenario: string;
  readonly seed: number;
  readonly runs: number;
  readonly failFast?: boolean;
  readonly json?: boolean;
  readonly html?: string;
  readonly list?: boolean;
}

function listScenarios({ json }: SimFlags): string {
  const scenarios = [...SCENARIOS].map(([name, { summary }]) => ({ name, summary }));
  if (json) return JSON.stringify(scenarios);
  const width = Math.max(...scenarios.map(({ name }) => name.length));
  return scenarios.map(({ name, summary }) => `${name.padEnd(width)}  ${summary}`).join("\n");
}

function replayOf({ scenario }: SimFlags, seed: number): string {
  return commandLine("sim", "--scenario", scenario, "--seed", String(seed));
}

function runnerOf(flags: SimFlags): (seed: number) => Promise<Run> {
  const scenario = SCENARIOS.get(flags.scenario);
  if (!scenario) {
    const names = [...SCENARIOS.keys()].join(", ");
    throw new UserError(`--scenario ${JSON.stringify(flags.scenario)} is not one of: ${names}`);
  }
  return async (seed) => {
    try {
      return await simulate(scenario.plan(seed));
    } catch (cause) {
      throw new Error(`the simulator failed; replay: ${replayOf(flags, seed)}`, { cause });
    }
  };
}

async function runSeeds(flags: SimFlags, tally: Tally): Promise<{ isInterrupted: boolean }> {
  const runSeed = runnerOf(flags);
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
  return { isInterrupted };
}

/** Hours of runs must not end in a page that cannot be saved. */
function requireWritable(file: string): void {
  try {
    const found = statSync(file, { throwIfNoEntry: false });
    if (file === "" || file.endsWith("/") || found?.isDirectory()) {
      throw new Error("expected the path of a file");
    }
    accessSync(found ? file : dirname(file), constants.W_OK);
  } catch (error) {
    throw new UserError(`--html ${JSON.stringify(file)} cannot be written: ${messageOf(error)}`);
  }
}

function savePage(file: string, run: Run, flags: SimFlags): void {
  const { seed } = run.plan;
  writeFileSync(file, pageOf(run, { scenario: flags.scenario, replay: replayOf(flags, seed) }));
  console.error(`Wrote the timeline of seed ${seed} to ${file}`);
}

export async function runSim(flags: SimFlags): Promise<void> {
  if (flags.list) return console.log(listScenarios(flags));
  if (flags.html !== undefined) requireWritable(flags.html);
  const tally = new Tally((seed) => replayOf(flags, seed));
  const cpuBefore = process.cpuUsage();
  const { isInterrupted } = await runSeeds(flags, tally);
  const { user, system } = process.cpuUsage(cpuBefore);
  console.log(flags.json ? summaryAsJson(tally) : summaryAsText(tally, (user + system) / 1e6));
  if (isInterrupted) console.error(`Interrupted after ${tally.runs} of ${flags.runs} runs.`);
  if (isInterrupted || tally.failures > 0) process.exitCode = 1;
  if (flags.html !== undefined && tally.exhibit) savePage(flags.html, tally.exhibit, flags);
}
