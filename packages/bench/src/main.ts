import { constants } from "node:os";
import { cometbftVersion } from "./engines/cometbft.ts";
import { type Plan, readPlan } from "./plan.ts";
import { writeFiles, writeToPage } from "./report/docs.ts";
import { hardware } from "./report/hardware.ts";
import { reportMarkdown } from "./report/markdown.ts";
import type { Output } from "./report/output.ts";
import { reportPlots } from "./report/plots.ts";
import { DIFFERENCES, METHOD, type Report } from "./report/report.ts";
import { targetsOf } from "./report/targets.ts";
import { runRounds } from "./rounds.ts";
import { soakOutput } from "./soak/report.ts";
import { runSoak } from "./soak/soak.ts";

const NO_COMETBFT = "COMETBFT_BIN is not set, so there is no comparison with CometBFT.";

async function compare(plan: Plan, interrupt: AbortSignal): Promise<Output> {
  const { binaries, engines, parts, settings } = plan;
  if (!binaries.cometbft) console.error(NO_COMETBFT);
  const version = engines.includes("cometbft")
    ? await cometbftVersion(binaries.cometbft)
    : undefined;
  const results = await runRounds(plan, interrupt);
  const report: Report = {
    hardware: hardware(),
    cometbftVersion: version,
    settings,
    targets: targetsOf(results).filter(({ part }) => parts.includes(part)),
    ...results,
    notes: [
      ...METHOD,
      ...(version ? DIFFERENCES : []),
      ...(binaries.cometbft ? [] : [NO_COMETBFT]),
    ],
  };
  return {
    name: "bench",
    data: report,
    markdown: reportMarkdown(report),
    plots: reportPlots(report),
    failed: results.failures.length > 0,
  };
}

async function main(interrupt: AbortSignal): Promise<number> {
  if (process.platform !== "linux") throw new Error("the benchmark reads /proc, so needs Linux");
  const plan = readPlan(process.argv.slice(2), process.env);
  const output = plan.soak
    ? soakOutput(await runSoak(plan.soak, plan, interrupt))
    : await compare(plan, interrupt);
  const { name, data, markdown, plots, failed } = output;
  const json = `${JSON.stringify(data, undefined, 2)}\n`;
  process.stdout.write(plan.json ? json : markdown);
  if (plan.out !== undefined) {
    writeFiles(plan.out, { [`${name}.md`]: markdown, [`${name}.json`]: json, ...plots });
  }
  if (plan.docs !== undefined) writeToPage(plan.docs, output);
  return failed ? 1 : 0;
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
