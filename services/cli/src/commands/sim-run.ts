import { writeFileSync } from "node:fs";
import { UserError } from "@quorate/runtime";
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
import { tell } from "../output.ts";
import { printList, requireWritablePage } from "./sim-output.ts";
import { runSeeds, type SimFlags } from "./sim-seeds.ts";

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

function savePage(file: string, run: Run, flags: SimFlags): void {
  const { seed } = run.plan;
  writeFileSync(file, pageOf(run, { scenario: flags.scenario, replay: replayOf(flags, seed) }));
  tell(`Wrote the timeline of seed ${seed} to ${file}`);
}

export async function runSim(flags: SimFlags): Promise<void> {
  if (flags.list) {
    const scenarios = [...SCENARIOS].map(([name, { summary }]) => ({ name, summary }));
    return printList(scenarios, flags);
  }
  if (flags.html !== undefined) requireWritablePage(flags.html);
  const tally = new Tally((seed) => replayOf(flags, seed));
  await runSeeds(flags, tally, runnerOf(flags), (cpuSeconds) =>
    flags.json ? summaryAsJson(tally) : summaryAsText(tally, cpuSeconds),
  );
  if (flags.html !== undefined && tally.exhibit) savePage(flags.html, tally.exhibit, flags);
}
