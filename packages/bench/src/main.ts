import { constants } from "node:os";
import { cometbftVersion } from "./engines/cometbft.ts";
import { type Plan, readPlan } from "./plan.ts";
import { DIFFERENCES, hardware, METHOD, type Report } from "./report/report.ts";
import { type Outcome, summarize } from "./report/summary.ts";
import { reportText, whole } from "./report/text.ts";
import { runOnce } from "./run.ts";

const NO_COMETBFT = "COMETBFT_BIN is not set, so there is no comparison with CometBFT.";

async function runAll(plan: Plan, interrupt: AbortSignal): Promise<Outcome[]> {
  const { scenarios, binaries, settings } = plan;
  const outcomes = scenarios.map((scenario): Outcome => ({ scenario, runs: [], failures: [] }));
  for (let round = 1; round <= settings.runs; round++) {
    for (const { scenario, runs, failures } of outcomes) {
      process.stderr.write(`${scenario.name}, run ${round} of ${settings.runs}: `);
      try {
        const run = await runOnce(scenario, binaries[scenario.engine], settings, interrupt);
        runs.push(run);
        console.error(`${whole(run.txsPerSecond)} tx/s`);
      } catch (error) {
        interrupt.throwIfAborted();
        const { message } = error as Error;
        failures.push(`run ${round}: ${message.split("\n")[0]}`);
        console.error(`failed: ${message}`);
      }
      interrupt.throwIfAborted();
    }
  }
  return outcomes;
}

async function main(interrupt: AbortSignal): Promise<number> {
  const plan = readPlan(process.argv.slice(2), process.env);
  if (process.platform !== "linux") throw new Error("the benchmark reads /proc, so needs Linux");
  if (plan.lacksCometbft) console.error(NO_COMETBFT);
  const compares = plan.scenarios.some(({ engine }) => engine === "cometbft");
  const report: Report = {
    hardware: hardware(),
    cometbftVersion: compares ? await cometbftVersion(plan.binaries.cometbft) : undefined,
    settings: plan.settings,
    scenarios: summarize(await runAll(plan, interrupt)),
    notes: [
      ...METHOD,
      ...(compares ? DIFFERENCES : []),
      ...(plan.lacksCometbft ? [NO_COMETBFT] : []),
    ],
  };
  console.log(plan.json ? JSON.stringify(report, undefined, 2) : `\n${reportText(report)}`);
  return report.scenarios.some(({ failures }) => failures.length > 0) ? 1 : 0;
}

const interruption = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => {
    process.exitCode = 128 + constants.signals[signal];
    interruption.abort(new Error(`stopped by ${signal}`));
  });
}

try {
  process.exitCode = await main(interruption.signal);
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode ??= 1;
}
