import { cellsOf } from "./columns.ts";
import { type Comparison, modelOf, remarksOf, settingOf } from "./notes.ts";

export function comparisonAsJson(comparison: Comparison): string {
  const { seed, runs, rows } = comparison;
  const [setting, model] = [settingOf(comparison), modelOf(comparison)];
  return JSON.stringify({ simulated: true, seed, runs, setting, model, rows });
}

/** It lines up in a terminal, and is Markdown too. */
function table([headings = [], ...rows]: readonly string[][]): string[] {
  const widths = headings.map((heading, at) =>
    Math.max(heading.length, ...rows.map((cells) => cells[at]?.length ?? 0)),
  );
  const rule = widths.map((width, at) => (at === 0 ? "-" : ":").padStart(width, "-"));
  return [headings, rule, ...rows].map((cells) => {
    const padded = widths.map((width, at) =>
      at === 0 ? cells[at]?.padEnd(width) : cells[at]?.padStart(width),
    );
    return `| ${padded.join(" | ")} |`;
  });
}

export function comparisonAsText(comparison: Comparison): string {
  const rows = comparison.rows.toSorted((a, b) => a.validators - b.validators);
  return [
    settingOf(comparison),
    table(cellsOf(rows)),
    ["Messages and KiB are per decision.", ...modelOf(comparison)],
    remarksOf(comparison),
  ]
    .flatMap((lines) => lines.join("\n") || [])
    .join("\n\n");
}
