import { Command, InvalidArgumentError } from "commander";
import { FAULTS, SCENARIO_OF } from "./faults.ts";
import { hunt } from "./hunt.ts";
import { plant } from "./plant.ts";

function count(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("expected a whole number of at least 1");
}

const command = new Command("pnpm planted-faults")
  .description("plant each fault in a temporary copy of the source, and simulate until it shows")
  .option("--only <words>", "only the faults whose names contain this", "")
  .option("--seed <first>", "the first seed", count, 1)
  .option("--runs <count>", "how many seeds to try for each fault", count, 3000)
  .parse();
const flags = command.opts<{ only: string; seed: number; runs: number }>();

const chosen = Object.entries(FAULTS).filter(([name]) => name.includes(flags.only));
if (chosen.length === 0) command.error(`--only: no fault's name contains "${flags.only}"`);

// Each copy of the source has a logger of its own, which listens to this stream.
process.stderr.setMaxListeners(0);

const sound = await plant([]);
let caught = 0;
for (const [name, edits] of chosen) {
  const seeds = { first: flags.seed, count: flags.runs };
  const scenario = SCENARIO_OF[name] ?? "random";
  const found = await hunt(await plant(edits), sound, seeds, scenario);
  if (found) caught++;
  console.log(
    found
      ? `caught    ${name}\n          ${scenario} seed ${found.seed}, ${found.property}: ${found.detail}`
      : `SURVIVED  ${name}, through ${flags.runs} seeds`,
  );
}
console.log(`${caught} of ${chosen.length} planted faults caught`);
process.exitCode = caught === chosen.length ? 0 : 1;
