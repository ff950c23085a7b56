import {
  type Entrant,
  type Outcome,
  PROTOCOLS,
  play,
  type Scenario,
  scenariosOf,
} from "@quorate/arena";
import { summaryAsJson, summaryAsText, Tally } from "@quorate/arena/report";
import { bounded, TooMuchWork } from "@quorate/arena/scenario-file";
import { UserError } from "@quorate/runtime";
import { commandLine } from "../command-line.ts";
import { choose, readScenarioFile } from "./sim-choices.ts";
import { printList } from "./sim-output.ts";
import { runSeeds, type SimFlags } from "./sim-seeds.ts";

function listScenarios(entrant: Entrant, flags: SimFlags): void {
  const scenarios = [...scenariosOf(entrant)].map(([name, { about, breaks, flaw }]) => ({
    name,
    summary: about,
    breaks,
    breaksAsPrinted: flaw?.breaks,
  }));
  printList(scenarios, flags, ({ breaks, breaksAsPrinted }) =>
    [
      breaks ? ` [breaks ${breaks}]` : "",
      breaksAsPrinted ? ` [--as-printed breaks ${breaksAsPrinted}]` : "",
    ].join(""),
  );
}

function replayOf(flags: SimFlags, seed: number): string {
  const { protocol, scenario, scenarioFile, asPrinted } = flags;
  const source =
    scenarioFile === undefined ? ["--scenario", scenario] : ["--scenario-file", scenarioFile];
  const printed = asPrinted ? ["--as-printed"] : [];
  return commandLine("sim", "--protocol", protocol, ...source, ...printed, "--seed", String(seed));
}

function scenarioOf(entrant: Entrant, flags: SimFlags): Scenario<unknown> {
  const { protocol, scenario, scenarioFile } = flags;
  if (scenarioFile === undefined) return choose("--scenario", scenario, scenariosOf(entrant));
  const conditions = readScenarioFile(scenarioFile, new Map([[protocol, entrant]]));
  return { about: scenarioFile, stage: () => bounded(conditions) };
}

function refuseIdleFlags(entrant: Entrant, flags: SimFlags): void {
  const { protocol, scenario, asPrinted, html } = flags;
  if (html !== undefined) {
    throw new UserError(
      "--html draws only the named scenarios of tendermint; `compare --html` plots every protocol",
    );
  }
  if (!asPrinted) return;
  const flawed = [...scenariosOf(entrant)].flatMap(([name, { flaw }]) => (flaw ? [name] : []));
  if (protocol === "tendermint" || flawed.length === 0) {
    throw new UserError(`--as-printed: no scenario of ${protocol} shows a flaw in a printed rule`);
  }
  if (scenariosOf(entrant).has(scenario) && !flawed.includes(scenario)) {
    throw new UserError(
      `--as-printed: the scenario ${scenario} shows no flaw in a printed rule; ` +
        `these do: ${flawed.join(", ")}`,
    );
  }
}

export async function runFamilySim(flags: SimFlags): Promise<void> {
  const entrant = choose("--protocol", flags.protocol, PROTOCOLS);
  if (flags.list) return listScenarios(entrant, flags);
  refuseIdleFlags(entrant, flags);
  const scenario = scenarioOf(entrant, flags);
  const flaw = flags.asPrinted ? scenario.flaw : undefined;
  const tally = new Tally({
    protocol: flags.protocol,
    entrant,
    about: scenario.about,
    printed: flaw?.rule,
    breaks: flaw?.breaks ?? scenario.breaks,
    replayOf: (seed) => replayOf(flags, seed),
  });
  async function runSeed(seed: number): Promise<{ seed: number; outcome: Outcome }> {
    try {
      return { seed, outcome: await play(entrant, scenario.stage, seed, flaw?.rule) };
    } catch (cause) {
      if (cause instanceof TooMuchWork) throw new UserError(`seed ${seed} ${cause.message}`);
      throw new Error(`the simulator failed; replay: ${replayOf(flags, seed)}`, { cause });
    }
  }
  await runSeeds(flags, tally, runSeed, (cpuSeconds) =>
    flags.json ? summaryAsJson(tally) : summaryAsText(tally, cpuSeconds),
  );
}
