import { join } from "node:path";
import { Argument, Command } from "commander";
import { inFolder, runWorker } from "../isolation.ts";
import { hardware } from "../report/hardware.ts";
import { type Case, DIMENSIONS } from "./cases.ts";
import { writeScript } from "./script.ts";
import type { Cost } from "./worker.ts";

const WORKER = join(import.meta.dirname, "worker.ts");

const names = DIMENSIONS.map(({ name }) => name);
const { args: chosen } = new Command("pnpm bench:growth")
  .description("measure a node's CPU time and memory at a usual size, and at ten times that")
  .addArgument(new Argument("[what...]", "what grows; all if left out").choices(names))
  .parse();

function measure(given: Case): Cost {
  return inFolder((folder) => {
    const run = (each: Case): Cost => runWorker(WORKER, folder, JSON.stringify(each));
    writeScript(folder, given);
    if (given.stored > 0) run({ ...given, stored: 0, heights: given.stored });
    return run(given);
  });
}

function compare(usual: number, tenfold: number): string[] {
  const [from, to] = [usual, tenfold].map((value) => Math.round(value).toLocaleString("en"));
  return [`${from} → ${to}`, (tenfold / usual).toFixed(1)];
}

console.log(`| What grows | Size | CPU, ms | Ratio | Memory added, MiB | Ratio |`);
console.log(`${"| --- ".repeat(6)}|`);
for (const { name, grows, usual } of DIMENSIONS) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const tenfold = { ...usual, [grows]: 10 * usual[grows] };
  const [small, large] = [measure(usual), measure(tenfold)];
  const [sizes] = compare(usual[grows], tenfold[grows]);
  const costs = [compare(small.cpuMs, large.cpuMs), compare(small.addedMiB, large.addedMiB)];
  console.log(`| ${[name, sizes, ...costs.flat()].join(" | ")} |`);
}
console.log(`\n${hardware()}`);
