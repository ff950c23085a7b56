import { VALIDATORS } from "../engines/network.ts";
import { TX_BYTES } from "../load/transactions.ts";
import { type Spread, spread, sum } from "../statistics.ts";
import type { Report } from "./report.ts";
import { IDLE_LIMIT_MIB, PEAK_LIMIT_MIB, type Summary } from "./summary.ts";

export function whole(value: number): string {
  return Math.round(value).toLocaleString("en-US");
}

function withRange(figure: Spread | undefined): string {
  if (figure === undefined) return "-";
  const { median, min, max } = figure;
  return min === max ? whole(median) : `${whole(median)} (${whole(min)}-${whole(max)})`;
}

/** Names to the left, figures to the right. */
function table(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number => Math.max(...rows.map((r) => r[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padEnd(width(0)) : cell.padStart(width(column))))
      .join("  "),
  );
}

function heading({ hardware, cometbftVersion, settings }: Report): string[] {
  const { cpu, cores, memoryGiB, system, node } = hardware;
  const { inFlight, batch, runs, seconds, warmUp } = settings;
  const peer = cometbftVersion ? `, CometBFT ${cometbftVersion}` : "";
  return [
    `${cpu}, ${cores} cores, ${memoryGiB} GiB, ${system}, Node ${node}${peer}`,
    `${VALIDATORS} validators, transactions of ${whole(TX_BYTES)} bytes, ` +
      `at most ${whole(inFlight)} in flight, ${batch} to a request`,
    `${runs === 1 ? "One run" : `Median (least-most) of ${runs} runs`} of ${seconds} s, ` +
      `after ${warmUp} s of warm-up`,
  ];
}

function overview(scenarios: readonly Summary[]): string[] {
  const rows = scenarios.map(({ name, figures, ratio }) => {
    if (figures === undefined) return [name, "failed"];
    return [
      name,
      withRange(figures.txsPerSecond),
      ratio ? `${ratio.txsPerSecond.toFixed(2)}x` : "-",
      withRange(figures.latencyMedianMs),
      withRange(figures.latencyP99Ms),
      withRange(figures.cpuMicrosecondsPerTx),
      whole(Math.max(...figures.memory.map(({ idleMiB }) => idleMiB))),
      whole(Math.max(...figures.memory.map(({ peakMiB }) => peakMiB))),
    ];
  });
  const speed = ["tx/s", "to CometBFT", "median ms", "p99 ms", "CPU µs/tx"];
  return table([["scenario", ...speed, "idle MiB", "peak MiB"], ...rows]);
}

function load({ runs }: Summary): string[] {
  const cores = (key: "engineCores" | "generatorCores"): string =>
    spread(runs.map((run) => run[key])).median.toFixed(2);
  const total = (key: "txs" | "blocks"): string => whole(sum(runs.map((run) => run[key])));
  const samples = sum(runs.map(({ latency }) => latency?.samples ?? 0));
  const unconfirmed = sum(runs.map(({ latency }) => latency?.unconfirmed ?? 0));
  const reasons = new Set(runs.flatMap(({ refusals }) => Object.keys(refusals)));
  return [
    `${total("txs")} transactions in ${total("blocks")} blocks, ${whole(samples)} latency samples`,
    ...(unconfirmed > 0 ? [`${unconfirmed} samples timed out, so latency is a lower bound`] : []),
    `cores used: ${cores("engineCores")} by the network, ${cores("generatorCores")} by the load`,
    ...[...reasons].map(
      (reason) => `${whole(sum(runs.map((run) => run.refusals[reason] ?? 0)))} refused: ${reason}`,
    ),
  ];
}

function memory({ engine, figures }: Summary): string[] {
  if (figures === undefined) return [];
  const rows = figures.memory.map((each) => [
    each.name,
    ...[each.idleMiB, each.idleAnonymousMiB, each.peakMiB, each.peakAnonymousMiB].map(whole),
  ]);
  const lines = table([["resident MiB", "idle", "anonymous", "peak", "anonymous"], ...rows]);
  if (engine !== "quorate") return lines;
  const verdict = (holds: boolean): string => (holds ? "holds" : "EXCEEDED");
  return [
    ...lines,
    `limit of ${IDLE_LIMIT_MIB} MiB idle: ${verdict(figures.idleLimitHolds)}`,
    `limit of ${PEAK_LIMIT_MIB} MiB saturated: ${verdict(figures.peakLimitHolds)}`,
  ];
}

function details(summary: Summary): string[] {
  const lines = [
    ...(summary.runs.length > 0 ? load(summary) : []),
    ...memory(summary),
    ...summary.failures.map((failure) => `FAILED: ${failure}`),
  ];
  return [`${summary.name}: ${summary.description}`, ...lines.map((line) => `  ${line}`)];
}

export function reportText(report: Report): string {
  const { scenarios, notes } = report;
  return [heading(report), overview(scenarios), ...scenarios.map(details), notes]
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}
