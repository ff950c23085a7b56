import { type Command, Option } from "commander";
import { clientCommand } from "./client.ts";
import { wholeNumberFlag } from "./flags.ts";
import { heightFlag } from "./light-flags.ts";
import {
  amountFlag,
  coalitionFlag,
  depositFlag,
  type RiskFlags,
  survivalFlag,
  valueFlag,
} from "./risk-flags.ts";

/** The arithmetic is exact, and its numbers grow with the depth. */
const MAX_DEPTH = 1_000_000;
const MAX_BRANCHES = 1_000_000_000;

const NOTES = `
A <power> is voting power, such as 40, or a share of the total, such as 33.4%, rounded down.
The command exits with 1 if it is given a mix of faults that Quorate does not tolerate.`;

export function riskCommand(): Command {
  return clientCommand("risk")
    .description("say what it takes to halt or fork a validator set, and what would cover the loss")
    .option("--height <height>", "the height of the set (default: the latest)", heightFlag)
    .addOption(
      new Option("--genesis <file>", "read the set from a genesis file instead").conflicts([
        "node",
        "height",
      ]),
    )
    .option("--byzantine <power>", "judge a mix: the power that may do anything", amountFlag)
    .option("--deceitful <power>", "the power that only sends conflicting messages", amountFlag)
    .option("--benign <power>", "the power that fails without conflicting messages", amountFlag)
    .option(
      "--coalition <power|addresses>",
      "the attackers, by power or as A,B,C (default: the fewest that can fork)",
      coalitionFlag,
    )
    .option(
      "--branches <count>",
      "the branches that the deposit must cover (default: the coalition's in one round)",
      wholeNumberFlag(1, MAX_BRANCHES),
    )
    .addOption(
      new Option("--survival <chance>", "the assumed chance that an attack outlasts each block")
        .argParser(survivalFlag)
        .default(survivalFlag("0.9"), "0.9"),
    )
    .addOption(
      new Option("--deposit <factor>", "what a coalition loses, as a multiple of a block's value")
        .argParser(depositFlag)
        .default(depositFlag("0.1"), "0.1"),
    )
    .addOption(
      new Option("--depth <blocks>", "find the deposit for this wait, instead of the reverse")
        .argParser(wholeNumberFlag(0, MAX_DEPTH))
        .conflicts("deposit"),
    )
    .option("--block-value <coins>", "the most that a block may move, to get amounts", valueFlag)
    .option("--json", "print the report as JSON")
    .addHelpText("after", NOTES)
    .action(async (flags: RiskFlags) => {
      const { reportRisk } = await import("./risk-run.ts");
      await reportRisk(flags);
    });
}
