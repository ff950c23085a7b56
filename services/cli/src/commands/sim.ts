import { Command, Option } from "commander";
import { wholeNumberFlag } from "./flags.ts";
import type { SimFlags } from "./sim-run.ts";

/** The last seed, which is the sum of two such numbers, is still exact. */
const MAX_NUMBER = 10 ** 15;

export function simCommand(): Command {
  return new Command("sim")
    .description("run the protocol on a simulated network, under faults, and check its safety")
    .addOption(
      new Option("--protocol <name>", "the protocol to run")
        .choices(["tendermint"])
        .default("tendermint"),
    )
    .option("--scenario <name>", "what goes wrong; --list shows them", "random")
    .option("--seed <number>", "the first run's seed", wholeNumberFlag(0, MAX_NUMBER), 1)
    .option("--runs <count>", "how many seeds to run, in order", wholeNumberFlag(1, MAX_NUMBER), 1)
    .option("--fail-fast", "stop at the first unexpected violation")
    .option("--json", "print { runs, heights, violations, traceHash, rules }")
    .option("--html <file>", "write a timeline of the first violating run, or else of the last")
    .option("--list", "show the scenarios, and run nothing")
    .action(async (flags: SimFlags) => {
      const { runSim } = await import("./sim-run.ts");
      await runSim(flags);
    });
}
