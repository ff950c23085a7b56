import { Command, Option } from "commander";
import { wholeNumberFlag } from "./flags.ts";
import type { SimFlags } from "./sim-seeds.ts";

/** The last seed, which is the sum of two such numbers, is still exact. */
export const MAX_NUMBER = 10 ** 15;

async function simulate(flags: SimFlags): Promise<void> {
  if (flags.protocol === "tendermint" && flags.scenarioFile === undefined && !flags.asPrinted) {
    const { runSim } = await import("./sim-run.ts");
    return runSim(flags);
  }
  const { runFamilySim } = await import("./sim-family.ts");
  return runFamilySim(flags);
}

export function simCommand(): Command {
  return new Command("sim")
    .description("run a protocol on a simulated network, under faults, and check its safety")
    .option("--protocol <name>", "the protocol to run; compare --list shows them", "tendermint")
    .option("--scenario <name>", "what goes wrong; --list shows them", "random")
    .addOption(
      new Option("--scenario-file <file>", "or your own network and faults, in TOML").conflicts([
        "scenario",
        "list",
      ]),
    )
    .addOption(
      new Option(
        "--as-printed",
        "follow the paper's rule, where the scenario shows a flaw in it",
      ).conflicts(["scenarioFile", "list"]),
    )
    .option("--seed <number>", "the first run's seed", wholeNumberFlag(0, MAX_NUMBER), 1)
    .option("--runs <count>", "how many seeds to run, in order", wholeNumberFlag(1, MAX_NUMBER), 1)
    .option("--fail-fast", "stop at the first unexpected violation")
    .option("--json", "print { runs, heights, violations, traceHash, ... }")
    .option("--html <file>", "write a timeline of the first violating run, or else of the last")
    .option("--list", "show the protocol's scenarios, and run nothing")
    .action(simulate);
}
