import { randomInt } from "node:crypto";
import { Command, InvalidArgumentError, Option } from "commander";
import { type Result, supervise } from "./supervise.ts";
import { TARGETS } from "./targets/index.ts";

const SECONDS_PER_TARGET = 15;

function count(text: string): number {
  if (/^[1-9]\d{0,11}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("expected a whole number of at least 1");
}

function print({ target, runs, accepted, refused }: Result): void {
  console.log(`${target.padEnd(22)}${runs} runs, ${accepted} accepted, ${refused} refused`);
}

const flags = new Command("pnpm fuzz")
  .description("feed mutated inputs to the parsers and to a replica, up to the first fault")
  .addOption(new Option("--target <names...>", "only these").choices(Object.keys(TARGETS)))
  .option("--seed <first>", "the first seed (default: a random one)", count)
  .option("--runs <count>", `seeds per target (default: about ${SECONDS_PER_TARGET} s)`, count)
  .parse()
  .opts<{ target?: string[]; seed?: number; runs?: number }>();

const firstSeed = flags.seed ?? randomInt(1, 1e9);
const runs = Object.entries(TARGETS)
  .filter(([name]) => flags.target?.includes(name) ?? true)
  .map(([name, { runsPerSecond }]) => [name, flags.runs ?? runsPerSecond * SECONDS_PER_TARGET]);
const module = new URL("targets/index.ts", import.meta.url).href;

console.log(`Seeds from ${firstSeed}`);
const fault = await supervise({ module, firstSeed, runs: Object.fromEntries(runs) }, print);
if (fault) {
  console.error(`${fault.target} failed: ${fault.problem}`);
  console.error(`To repeat it: pnpm fuzz --target ${fault.target} --seed ${fault.seed} --runs 1`);
  process.exitCode = 1;
}
