import { RULE_SUMMARIES } from "./rules.ts";
import type { Finding, Sample, Tally } from "./tally.ts";
import { counted, formatMs, formatNumber } from "./words.ts";

export function summaryAsJson(tally: Tally): string {
  const { runs, heights, traceHash, unexpected, plannedForks, missedForks } = tally;
  return JSON.stringify({
    runs,
    heights,
    violations: [...unexpected.listed, ...plannedForks.listed].sort((a, b) => a.seed - b.seed),
    omittedViolations: unexpected.omitted + plannedForks.omitted || undefined,
    missedForks: missedForks.count > 0 ? missedForks.listed : undefined,
    ...tally.blame.fields,
    traceHash,
    rules: Object.fromEntries(tally.rules),
    features: Object.fromEntries(tally.features),
  });
}

function ruleTable({ rules }: Tally): string[] {
  const width = Math.max(...Object.values(RULE_SUMMARIES).map((summary) => summary.length));
  const row = (line: string, rule: string, runs: string, total: string): string =>
    `${line.padStart(4)}  ${rule.padEnd(width)} ${runs.padStart(9)} ${total.padStart(11)}`;
  const rows = [...rules].map(([line, { runs, total }]) => {
    const cells = row(`${line}`, RULE_SUMMARIES[line], formatNumber(runs), formatNumber(total));
    return runs === 0 ? `${cells}  << never reached` : cells;
  });
  return [row("Line", "Rule of Algorithm 1", "Runs", "Times"), ...rows];
}

export function listing<Item extends Finding>(
  { listed, omitted }: Sample<Item>,
  describe: (item: Item) => string,
): string[] {
  const lines = listed.flatMap((item) => [
    `Seed ${item.seed} ${describe(item)}`,
    `  Replay: ${item.replay}`,
  ]);
  if (omitted > 0) lines.push(`… and ${formatNumber(omitted)} more.`);
  return lines.length > 0 ? [...lines, ""] : [];
}

export function describeViolation(violation: {
  property: string;
  detail: string;
  atMs: number;
}): string {
  const { property, detail, atMs } = violation;
  return `violated ${property} at ${formatMs(atMs)} of simulated time: ${detail}`;
}

function verdict({ unexpected, plannedForks, missedForks }: Tally): string {
  const parts = [
    unexpected.count > 0 && counted(unexpected.count, "unexpected violation"),
    missedForks.count > 0 && `${counted(missedForks.count, "run")} without the planned fork`,
    plannedForks.count > 0 && `${counted(plannedForks.count, "fork")}, as planned`,
  ];
  return parts.filter(Boolean).join("; ") || "none";
}

/** The totals come last, where a terminal still shows them. */
export function summaryAsText(tally: Tally, cpuSeconds: number): string {
  const { runs, heights, slowest } = tally;
  const speed = formatNumber(Number((heights / cpuSeconds).toPrecision(3)));
  const features = [...tally.features].map(([name, count]) => `${name} ${formatNumber(count)}`);
  const progress = slowest
    ? `at most ${(100 * slowest.share).toFixed(1)}% of the bound was used (seed ${slowest.seed})`
    : "no run reached a stable network";
  return [
    ...ruleTable(tally),
    "",
    ...listing(tally.plannedForks, (fork) => `${describeViolation(fork)} (as planned)`),
    ...listing(tally.missedForks, () => "should have forked, and did not"),
    ...listing(tally.unexpected, describeViolation),
    `Runs        ${formatNumber(runs)}`,
    `Runs with   ${features.join(", ")}`,
    `Heights     ${formatNumber(heights)} simulated, ${speed} per second of CPU`,
    ...(tally.blame.lines.length > 0 ? tally.blame.lines : [`Progress    ${progress}`]),
    `Trace hash  ${tally.traceHash}`,
    `Violations  ${verdict(tally)}`,
  ].join("\n");
}
