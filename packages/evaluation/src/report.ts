import type { Result } from "./result.ts";
import { idOf, ROWS } from "./rows.ts";

const UNKNOWN = "-";

function shown(value: number | undefined, decimals = 0): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value?.toLocaleString("en-US", digits) ?? UNKNOWN;
}

function change(value: number | undefined, base: number | undefined): string {
  if (value === undefined || base === undefined) return UNKNOWN;
  return (value / base - 1).toLocaleString("en-US", { style: "percent", signDisplay: "always" });
}

function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function speed({ row, figures }: Result, results: readonly Result[]): string[] {
  const base = results.find(
    (other) => other.row.name === row.baseline && other.row.timeouts === row.timeouts,
  );
  return [
    `${idOf(row)}, simulated`,
    shown(figures?.txsPerSecond),
    change(figures?.txsPerSecond, base?.figures?.txsPerSecond),
    shown(figures?.blockSeconds, 2),
    shown(figures?.latencySeconds, 2),
    shown(figures?.blocks.length),
    shown(figures?.failedRounds),
  ];
}

function publishedSpeed({ row: { name, published, baseline } }: Result): string[][] {
  if (!published) return [];
  const base = ROWS.find((row) => row.name === baseline)?.published;
  return [
    [
      `${name}, published`,
      shown(published.txsPerSecond),
      change(published.txsPerSecond, base?.txsPerSecond),
      shown(published.blockSeconds, 2),
      shown(published.latencySeconds, 2),
      UNKNOWN,
      UNKNOWN,
    ],
  ];
}

function work({ row, figures, peersPerNode }: Result): string[] {
  const done = figures?.perNodeAndHeight;
  const bytes = [done?.voteBytes, done?.certificateBytes, done?.txBytes, done?.blockBytes];
  return [
    idOf(row),
    shown(peersPerNode),
    shown(done?.signatureChecks),
    ...bytes.map((count) => shown(count && count / 1024)),
    shown(done?.busyMs),
  ];
}

/** Markdown. Each experiment's published figures stand above its simulated ones. */
export function reportOf(results: readonly Result[]): string {
  const speeds = results.flatMap((result, index) => [
    ...(results[index - 1]?.row.name === result.row.name ? [] : publishedSpeed(result)),
    speed(result, results),
  ]);
  const forks = results
    .filter(({ forkedAtHeight }) => forkedAtHeight !== undefined)
    .map(({ row, forkedAtHeight }) => `${idOf(row)} forked at height ${forkedAtHeight}.`);
  return [
    table(["Row", "tx/s", "Change", "Block, s", "Latency, s", "Heights", "Failed rounds"], speeds),
    "Simulated, for each node and height. Traffic is in KiB received.",
    table(
      [
        "Row",
        "Peers",
        "Signature checks",
        "Votes",
        "Certificates",
        "Transactions",
        "Blocks",
        "CPU, ms",
      ],
      results.map(work),
    ),
    ...forks,
  ].join("\n\n");
}
