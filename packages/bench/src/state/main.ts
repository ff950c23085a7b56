import { join } from "node:path";
import { Command } from "commander";
import { wholeNumber } from "../flags.ts";
import { inFolder, runWorker } from "../isolation.ts";
import { sum } from "../statistics.ts";
import { SENDERS } from "./economy.ts";
import type { BlockCost, Job, Outcome } from "./worker.ts";

const WORKER = join(import.meta.dirname, "worker.ts");

const { accounts, txs, blocks } = new Command("pnpm bench:state")
  .description("time FinalizeBlock and Commit of the built-in applications, on a real disk")
  .option(
    "--accounts <n>",
    "the smaller ledger; the larger has ten times as many",
    wholeNumber(SENDERS),
    100_000,
  )
  .option("--txs <n>", "transactions in a block", wholeNumber(1), 1000)
  .option("--blocks <n>", "blocks to measure, after the warm-up", wholeNumber(2), 60)
  .parse()
  .opts<{ accounts: number; txs: number; blocks: number }>();

function measure(kind: "ledger" | "kvstore", accounts = 0): Outcome {
  const run = (job: Job): Outcome => runWorker(WORKER, JSON.stringify(job));
  return inFolder((folder) => {
    const job = { kind, folder, accounts, txs, blocks };
    if (kind === "ledger") run({ ...job, kind: "genesis" });
    return run(job);
  });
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
