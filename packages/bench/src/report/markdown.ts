import { TX_BYTES, VALIDATORS } from "../engines/network.ts";
import { PHASES } from "../parts.ts";
import { mostMemory, type Run, runsOf, spreadOf } from "../results.ts";
import { SCENARIO_NAMES, SCENARIOS } from "../scenarios.ts";
import { sum } from "../statistics.ts";
import { hundredths, paragraphs, table, whole, withRange } from "./format.ts";
import type { Report } from "./report.ts";
import type { Target } from "./targets.ts";

/** The runs of one network in one phase. */
type Group = readonly [Run, ...Run[]];

function groupsOf(report: Report): Group[] {
  return PHASES.flatMap((phase) =>
    SCENARIO_NAMES.map((name) => runsOf(report, name, phase)),
  ).filter((runs): runs is [Run, ...Run[]] => runs.length > 0);
}

const networkOf = ([{ scenario }]: Group): string => SCENARIOS[scenario].description;

function median(runs: Group, figure: (run: Run) => number | undefined, format = whole): string {
  const values = spreadOf(runs, figure);
  return values ? format(values.median) : "";
}

function heading({ hardware, cometbftVersion, settings }: Report): string {
  const { batch, runs, seconds, warmUp } = settings;
  return (
    `${hardware}${cometbftVersion ? `, CometBFT ${cometbftVersion}` : ""}.\n` +
    `${VALIDATORS} validators, transactions of ${whole(TX_BYTES)} bytes, ${batch} to a request. ` +
    `${runs === 1 ? "One run" : `The median (least to most) of ${runs} runs`} of ${seconds} s, ` +
    `after ${warmUp} s of warm-up on each fresh network.`
  );
}

function targetRow({ measure, quorate, against, bound, ratio, met, faults }: Target): string[] {
  // Rounded away from the target.
  const shown = (value: number): string =>
    "least" in bound ? hundredths(value) : hundredths(Math.ceil(value * 100 - 1e-9) / 100);
  const verdict = met === undefined ? "not measured" : met ? "yes" : "no";
  return [
    measure,
    withRange(quorate),
    against.figure ? `${withRange(against.figure)}: ${against.name}` : "",
    ratio === undefined ? "" : shown(ratio),
    "least" in bound ? `at least ${bound.least}` : `at most ${bound.most}`,
    [verdict, ...faults].join("; "),
  ];
}

function throughputs(report: Report, groups: readonly Group[]): string {
  const floor = spreadOf(runsOf(report, "floor", "peak"), (run) => run.txsPerSecond)?.median;
  const rows = groups.map((runs) => {
    const [{ phase, pace }] = runs;
    const load =
      "inFlight" in pace
        ? `${whole(pace.inFlight)} in flight`
        : `${median(runs, (run) => run.sentPerSecond)} sent a second`;
    return [
      networkOf(runs),
      `${phase}, ${load}`,
      withRange(spreadOf(runs, (run) => run.txsPerSecond)),
      floor && phase === "peak"
        ? `${median(runs, (run) => (100 * run.txsPerSecond) / floor)}%`
        : "",
      withRange(spreadOf(runs, (run) => run.cpuMicrosecondsPerTx)),
      median(runs, (run) => run.engineCores, hundredths),
      median(runs, (run) => run.generatorCores, hundredths),
      median(runs, (run) => run.peerBytesPerTx),
      ...(["idleMiB", "peakMiB", "peakAnonymousMiB"] as const).map((key) =>
        whole(mostMemory(runs, key)),
      ),
    ];
  });
  const cpu = ["CPU, µs/tx", "Cores", "Generator's cores"];
  const memory = ["Idle MiB", "Peak MiB", "Anonymous"];
  return table(
    ["Network", "Load", "Tx/s", "Of the floor", ...cpu, "Peer bytes/tx", ...memory],
    rows,
  );
}

function latencies(groups: readonly Group[]): string {
  const rows = groups
    .filter(([{ phase }]) => phase === "latency")
    .map((runs) => [
      networkOf(runs),
      ...(["medianMs", "p90Ms", "p99Ms"] as const).map((key) =>
        withRange(spreadOf(runs, (run) => run.latency?.[key])),
      ),
      ...(["samples", "unconfirmed"] as const).map((key) =>
        whole(sum(runs.map((run) => run.latency?.[key] ?? 0))),
      ),
    ]);
  return table(["Time to commit, ms", "Median", "90th", "99th", "Samples", "Timed out"], rows);
}

function syncs({ syncs: all }: Report): string {
  const rows = [...new Set(all.map(({ engine }) => engine))].map((engine) => {
    const runs = all.filter((run) => run.engine === engine);
    return [
      engine === "quorate" ? "Quorate" : "CometBFT, tuned",
      withRange(spreadOf(runs, (run) => run.blocksPerSecond)),
      withRange(
        spreadOf(runs, (run) => run.txsPerBlock),
        hundredths,
      ),
      withRange(spreadOf(runs, (run) => run.cpuMicrosecondsPerBlock)),
      whole(Math.max(...runs.map((run) => run.peakMiB))),
    ];
  });
  return table(["Block sync", "Blocks/s", "Tx/block", "CPU, µs/block", "Peak MiB"], rows);
}

/** Of each network's last run, since the texts hold numbers that differ between runs. */
function refusals(groups: readonly Group[]): string {
  const rows = groups.flatMap((runs) => {
    const { phase, refusals: refused, failures, unsent } = runs.at(-1) as Run;
    const held = unsent > 0 ? { "not sent: too many requests were unanswered": unsent } : {};
    return Object.entries({ ...refused, ...failures, ...held }).map(([text, count]) => [
      `${networkOf(runs)}, ${phase}`,
      whole(count),
      text,
    ]);
  });
  return table(["Not accepted, in the last run", "Transactions", "Reason"], rows);
}

export function reportMarkdown(report: Report): string {
  const groups = groupsOf(report);
  const columns = ["Measure", "Quorate", "Against", "Ratio", "Target", "Met"];
  const list = (items: readonly string[]): string => items.map((item) => `- ${item}`).join("\n");
  return paragraphs(
    heading(report),
    table(columns, report.targets.map(targetRow)),
    throughputs(report, groups),
    latencies(groups),
    syncs(report),
    refusals(groups),
    list(report.failures.map((failure) => `FAILED: ${failure}`)),
    list(report.notes),
  );
}
