import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError } from "commander";
import { sum } from "../statistics.ts";
import { SENDERS } from "./economy.ts";
import type { BlockCost, Job, Outcome } from "./worker.ts";

const WORKER = fileURLToPath(new URL("worker.ts", import.meta.url));

const atLeast = (least: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new InvalidArgumentError(`expected a whole number of at least ${least}`);
};

const { accounts, txs, blocks } = new Command("pnpm bench:state")
  .description("time FinalizeBlock and Commit of the built-in applications, on a real disk")
  .option(
    "--accounts <n>",
    "the smaller ledger; the larger has ten times as many",
    atLeast(SENDERS),
    100_000,
  )
  .option("--txs <n>", "transactions in a block", atLeast(1), 1000)
  .option("--blocks <n>", "blocks to measure, after the warm-up", atLeast(2), 60)
  .parse()
  .opts<{ accounts: number; txs: number; blocks: number }>();

function runJob(job: Job): Outcome {
  const args = [...process.execArgv, WORKER, JSON.stringify(job)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

function measure(kind: "ledger" | "kvstore", accounts = 0): Outcome {
  const folder = mkdtempSync(join(tmpdir(), "quorate-bench-"));
  try {
    const job = { kind, folder, accounts, txs, blocks };
    if (kind === "ledger") runJob({ ...job, kind: "genesis" });
    return runJob(job);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Means, so that the blocks which collect garbage count too. */
function mean(costs: readonly BlockCost[], field: "cpuMs" | "wallMs"): number {
  return sum(costs.map((cost) => cost[field])) / costs.length;
}

function printRow(name: string, outcome: Outcome, costs: readonly BlockCost[]): void {
  const times = (["cpuMs", "wallMs"] as const).map(
    (field) => `${mean(costs, field).toFixed(1)} ms`,
  );
  const sizes = [outcome.diskBytes, outcome.peakMemoryBytes].map(
    (bytes) => `${Math.round(bytes / 2 ** 20)} MiB`,
  );
  console.log(`| ${[name, ...times, ...sizes].join(" | ")} |`);
}

console.log(`| A block of ${txs} | CPU | Wall time | Disk | Peak memory |\n${"| --- ".repeat(5)}|`);
const kvstore = measure("kvstore");
printRow("kvstore, 1 KiB each", kvstore, kvstore.costs);
const ledgers = [accounts, 10 * accounts].map((size) => ({ size, ...measure("ledger", size) }));
const ratios = [false, true].map((wasChecked) => {
  const label = wasChecked ? "seen by CheckTx" : "unseen";
  const [small = [], large = []] = ledgers.map((ledger) => {
    const costs = ledger.costs.filter((cost) => cost.wasChecked === wasChecked);
    printRow(`ledger, ${ledger.size.toLocaleString("en")} accounts, ${label}`, ledger, costs);
    return costs;
  });
  const ratio = (field: "cpuMs" | "wallMs") => (mean(large, field) / mean(small, field)).toFixed(2);
  return `Ten times the accounts, ${label}: ${ratio("cpuMs")}x the CPU, ${ratio("wallMs")}x the wall time.`;
});
console.log(`\n${ratios.join("\n")}`);
