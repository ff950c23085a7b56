import { messageOf } from "@quorate/runtime";
import { Command, InvalidArgumentError } from "commander";
import { DEFAULT_OPTIONS, type RunOptions } from "./options.ts";
import { reportOf } from "./report.ts";
import type { Result } from "./result.ts";
import { chooseRows, idOf, ROWS } from "./rows.ts";
import { runRow } from "./run.ts";

interface Flags extends RunOptions {
  readonly heights?: number;
  readonly json?: boolean;
}

function positive(text: string): number {
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("expected a whole number from 1 to 999999");
}

/** A row that fails does not cost the others their figures. */
async function evaluate(choices: string[], { heights, json, ...options }: Flags): Promise<void> {
  const results: Result[] = [];
  for (const row of chooseRows(choices)) {
    console.error(`Simulating ${idOf(row)}`);
    try {
      const result = await runRow({ ...row, heights: heights ?? row.heights }, options);
      results.push(result);
      if (json) console.log(JSON.stringify({ simulated: true, ...result }));
    } catch (error) {
      console.error(`${idOf(row)} failed: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
  if (!json) console.log(reportOf(results));
}

const { seed, stepMs } = DEFAULT_OPTIONS;
const experiments = [...new Set(ROWS.map(({ name }) => name))].join(", ");
const command = new Command("pnpm bench:wan")
  .description("simulate Tendermint's published wide-area evaluation with the production replica")
  .argument(
    "[rows...]",
    `experiments (${experiments}), timeouts (paper, defaults), or rows such as 64/paper; all if none`,
  )
  .option("--heights <n>", "heights to measure, instead of each row's own number", positive)
  .option("--seed <n>", "draws the overlay, the crashed and the disks' delays", positive, seed)
  .option("--step-ms <n>", "arrivals move to the nearest multiple of this", positive, stepMs)
  .option("--no-shortcuts", "really check, encode and hash every copy of every message")
  .option("--json", "print a line of JSON as each row ends, instead of the tables")
  .action(evaluate);
await command.parseAsync().catch((error: unknown) => command.error(messageOf(error)));
