import { Command } from "commander";
import type { CompareFlags } from "./compare-run.ts";
import { explained, wholeNumberFlag } from "./flags.ts";
import { MAX_NUMBER } from "./sim.ts";

/** Repeated here, since loading the arena would slow the start of every command. */
const validatorsFlag = wholeNumberFlag(4, 64);
const MAX_RUNS = 100;

function listFlag<Item>(parse: (text: string) => Item): (text: string, earlier?: Item[]) => Item[] {
  const parseAll = explained((text) => {
    const items = text.split(/[\s,]+/).filter(Boolean);
    if (items.length === 0) throw new Error("expected one or more, with commas between");
    return items.map(parse);
  });
  return (text, earlier = []) => [...new Set([...earlier, ...parseAll(text)])];
}

export function compareCommand(): Command {
  return new Command("compare")
    .description("simulate protocols on the same network, load and faults, and compare them")
    .option("--protocols <names>", "with commas between (default: all)", listFlag(String))
    .option(
      "--validators <counts>",
      "each from 4 to 64 (default: the file's, else 4,16,32)",
      listFlag(validatorsFlag),
    )
    .option("--scenario-file <file>", "your own network and faults, in TOML")
    .option("--seed <number>", "the first run's seed", wholeNumberFlag(0, MAX_NUMBER), 1)
    .option("--runs <count>", "how many seeds each figure is of", wholeNumberFlag(1, MAX_RUNS), 1)
    .option("--html <file>", "write a page of plots")
    .option("--json", "print { simulated, seed, runs, setting, model, rows }")
    .option("--list", "show the protocols, and run nothing")
    .action(async (flags: CompareFlags) => {
      const { runCompare } = await import("./compare-run.ts");
      await runCompare(flags);
    });
}
