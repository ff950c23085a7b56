import { randomInt } from "node:crypto";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { messageOf } from "@quorate/runtime";
import { Command, InvalidArgumentError, Option } from "commander";
import { LAYOUTS, type Layout } from "./devnet.ts";
import type { Kill } from "./history.ts";
import { type Report, reportText } from "./report.ts";
import { runChaos } from "./run.ts";

const CHECKOUT = resolve(import.meta.dirname, "../../..");

interface Flags {
  readonly kills: number;
  readonly layout: Layout | "both";
  readonly seed?: number;
  readonly json?: true;
}

function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number.");
}

function readFlags(): Flags {
  const layout = new Option("--layout <name>", "the devnet's layout");
  return new Command("pnpm chaos")
    .description("Kills the processes of a loaded devnet, and checks that nothing was lost.")
    .option("--kills <n>", "shared among the layouts; each hits one or more", wholeNumber, 200)
    .addOption(layout.choices([...LAYOUTS, "both"]).default("both"))
    .option("--seed <n>", "fixes the victims and their order (default: random)", wholeNumber)
    .option("--json", "print the reports as JSON")
    .addHelpText("after", "\nQUORATE_BIN names a script to test in place of dist/quorate.js.")
    .parse()
    .opts<Flags>();
}

/** Every restart loads the command anew, so the run takes a copy that no rebuild disturbs. */
function commandToTest(): string {
  const { QUORATE_BIN } = process.env;
  const bin = resolve(QUORATE_BIN || join(CHECKOUT, "dist/quorate.js"));
  if (!existsSync(bin)) throw new Error(`${bin} is missing: run pnpm build, or set QUORATE_BIN`);
  if (QUORATE_BIN) return bin;
  // Below node_modules, where it finds the native modules.
  const scratch = join(CHECKOUT, "node_modules/.scratch");
  mkdirSync(scratch, { recursive: true });
  const copy = mkdtempSync(join(scratch, "chaos-"));
  process.once("exit", () => rmSync(copy, { recursive: true, force: true }));
  cpSync(join(CHECKOUT, "dist"), copy, { recursive: true });
  writeFileSync(join(copy, "package.json"), '{ "type": "module" }\n');
  return join(copy, "quorate.js");
}

function victimsText({ hitAll, victims }: Kill): string {
  if (hitAll) return `all ${victims.length} processes`;
  return victims
    .map(({ name, wasWorking }) => (wasWorking ? name : `${name} (not ready)`))
    .join(", ");
}

async function main(signal: AbortSignal): Promise<Report[]> {
  const { kills: total, layout: choice, seed = randomInt(2 ** 32), json } = readFlags();
  const layouts = choice === "both" ? LAYOUTS : [choice];
  if (total < layouts.length) throw new Error("--kills: expected at least one for each layout");
  const bin = commandToTest();
  const reports: Report[] = [];
  for (const [index, layout] of layouts.entries()) {
    const kills = Math.ceil((total - index) / layouts.length);
    console.error(`Starting the ${layout} devnet, with seed ${seed}`);
    const onKill = (kill: Kill, number: number): void =>
      console.error(`kill ${number} of ${kills}: ${victimsText(kill)}`);
    const report = await runChaos({ bin, layout, kills, seed, signal, onKill });
    if (!json) console.log(reportText(report));
    reports.push(report);
  }
  if (json) console.log(JSON.stringify(reports, undefined, 2));
  return reports;
}

const interruption = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => interruption.abort(new Error(`stopped by ${signal}`)));
}

process.exitCode = await main(interruption.signal).then(
  (reports) => (reports.some(({ violations }) => violations.length > 0) ? 1 : 0),
  (error: unknown) => {
    console.error(`error: ${messageOf(error)}`);
    return 1;
  },
);
