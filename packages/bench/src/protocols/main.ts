import { type Entrant, PROTOCOLS, play, type Scenario, scenariosOf } from "@quorate/arena";
import { Command, Option } from "commander";
import { wholeNumber } from "../flags.ts";
import { paragraphs, table, whole } from "../report/format.ts";
import { hardware } from "../report/hardware.ts";

/** Long enough for the compiler's warm-up to be a small part. */
const TIMED_CPU_SECONDS = 1;

const { seeds, protocol: names = [...PROTOCOLS.keys()] } = new Command("pnpm bench:protocols")
  .description("time each protocol of the family in the simulator, and run random seeds on it")
  .option("--seeds <n>", "random runs of each protocol", wholeNumber(0), 1000)
  .addOption(new Option("--protocol <names...>", "only these").choices([...PROTOCOLS.keys()]))
  .parse()
  .opts<{ seeds: number; protocol?: string[] }>();

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Runs seeds from 1 while `goesOn`. A breach is printed with its seed, and fails the command. */
async function runSeeds(
  name: string,
  scenario: string,
  goesOn: (runs: number, spentSeconds: number) => boolean,
): Promise<{ runs: number; heights: number; breaches: number; deepest: number; speed: number }> {
  const entrant = PROTOCOLS.get(name) as Entrant;
  const { stage } = scenariosOf(entrant).get(scenario) as Scenario<unknown>;
  const totals = { runs: 0, heights: 0, breaches: 0, deepest: 0 };
  const startedAt = cpuSeconds();
  while (goesOn(totals.runs, cpuSeconds() - startedAt)) {
    const seed = ++totals.runs;
    const { heights, breach, deepestRevocation } = await play(entrant, stage, seed);
    totals.heights += heights;
    totals.deepest = Math.max(totals.deepest, deepestRevocation);
    if (!breach) continue;
    totals.breaches++;
    process.exitCode = 1;
    console.error(`${name}, ${scenario}, seed ${seed}: ${breach.property}: ${breach.detail}`);
  }
  return { ...totals, speed: totals.heights / (cpuSeconds() - startedAt) };
}

const rows: string[][] = [];
for (const name of names) {
  const { speed } = await runSeeds(name, "calm", (_, spent) => spent < TIMED_CPU_SECONDS);
  const { runs, heights, breaches, deepest } = await runSeeds(name, "random", (at) => at < seeds);
  rows.push([`\`${name}\``, ...[speed, runs, heights, breaches, deepest].map(whole)]);
}
const HEADINGS = [
  "Protocol",
  "Heights a CPU second",
  "Random runs",
  "Their heights",
  "Breaches",
  "Deepest revocation",
];
const note = `Simulated. The speed is of four correct validators on a calm network.\n${hardware()}`;
process.stdout.write(paragraphs(table(HEADINGS, rows), note));
