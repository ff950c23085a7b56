// What keeping justifications costs at peak throughput. Takes `pnpm bench`'s flags; --runs counts pairs.
import { readPlan } from "../plan.ts";
import type { Results, Run } from "../results.ts";
import { runScenario } from "../run.ts";
import { sum } from "../statistics.ts";
import { inWorkspace } from "../workspace.ts";
import { buildPair } from "./builds.ts";

const plan = readPlan(["--runs", "10", ...process.argv.slice(2)], process.env);

if (plan.settings.runs < 2) throw new Error("--runs: a standard error needs at least two pairs");

async function peakOf(quorate: string): Promise<Run> {
  const results: Results = { runs: [], syncs: [], failures: [] };
  const withBuild = { ...plan, parts: [], binaries: { ...plan.binaries, quorate } };
  const { signal } = new AbortController();
  await runScenario("quorate-noop", ["peak"], withBuild, results, signal, (run) => {
    results.runs.push(run);
  });
  return results.runs[0] as Run;
}

function describe(name: string, shares: readonly number[]): string {
  const mean = sum(shares) / shares.length;
  const variance = sum(shares.map((share) => (share - mean) ** 2)) / (shares.length - 1);
  const [cost, error] = [mean, Math.sqrt(variance / shares.length)].map((share) =>
    (100 * share).toFixed(1),
  );
  return `${name}: ${cost}%, with a standard error of ${error}, over ${shares.length} pairs`;
}

await inWorkspace(async ({ folder }) => {
  const builds = buildPair(plan.binaries.quorate, folder);
  const [lostThroughput, addedCpu]: [number[], number[]] = [[], []];
  for (let pair = 0; pair < plan.settings.runs; pair++) {
    // The order alternates, so that a drift in the machine's speed touches both alike.
    const first = pair % 2 === 0 ? undefined : await peakOf(builds.without);
    const keeping = await peakOf(builds.keeping);
    const without = first ?? (await peakOf(builds.without));
    lostThroughput.push(1 - keeping.txsPerSecond / without.txsPerSecond);
    addedCpu.push(keeping.cpuMicrosecondsPerTx / without.cpuMicrosecondsPerTx - 1);
    const [kept, spared] = [keeping, without].map(({ txsPerSecond }) => Math.round(txsPerSecond));
    console.error(`pair ${pair + 1}: ${kept} tx/s with justifications, ${spared} without`);
  }
  console.log(describe("Throughput lost", lostThroughput));
  console.log(describe("CPU added to a transaction", addedCpu));
});
