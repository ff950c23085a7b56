import { documentOf, Markup, markup } from "@quorate/simulator/report";
import { COLUMNS, cellsOf } from "./columns.ts";
import type { Row } from "./measure.ts";
import { type Comparison, modelOf, remarksOf, settingOf } from "./notes.ts";
import { colourOf, plotOf } from "./plot.ts";

const TITLE = "Consensus protocols compared, in simulation";

const STYLE = new Markup(`
body { max-width: 1236px; margin: 24px auto; padding: 0 16px; background: #fff; color: #1c2128;
  font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 22px; margin: 0 0 10px; }
h2 { font-size: 16px; margin: 16px 0 6px; }
ul { margin: 0; padding-left: 20px; }
.pairs { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(480px, 100%), 1fr));
  gap: 18px 40px; }
.legend { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: 0 18px; margin: 16px 0 10px;
  padding: 6px 0; background: #fff; border-bottom: 1px solid #e1e4e8; list-style: none; }
figure { margin: 0; break-inside: avoid; }
text { fill: #4b535d; font-size: 11px; }
.name { fill: #1c2128; font-size: 13px; text-anchor: end; }
.tick { text-anchor: middle; }
.band0 { fill: #f3f5f7; }
.band1 { fill: none; }
.grid { stroke: #d8dce1; }
.mark path { stroke: currentColor; stroke-width: 2; }
.mark circle { fill: currentColor; }
.figures { overflow-x: auto; overflow-wrap: normal; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 12px; border-bottom: 1px solid #e1e4e8; text-align: right; }
tr > :first-child { padding-left: 0; text-align: left; }
`);

function section(heading: string, lines: readonly string[]): Markup | false {
  const items = lines.map((line) => markup`<li>${line}</li>`);
  return lines.length > 0 && markup`<section><h2>${heading}</h2><ul>${items}</ul></section>`;
}

function tableOf(rows: readonly Row[]): Markup {
  const [headings = [], ...body] = cellsOf(rows);
  return markup`<table>
<tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr>
${body.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`)}
</table>`;
}

export function comparisonAsPage(comparison: Comparison): string {
  const { rows, replay } = comparison;
  const sizes = [...new Set(rows.map(({ validators }) => validators))];
  const legend = sizes.map(
    (size) => markup`<li><b style="color: ${colourOf(size, sizes)}">●</b> ${size} validators</li>`,
  );
  const body = markup`<p>Replay: <code>${replay}</code></p>
<div class="pairs">
${section("Network, load and faults", settingOf(comparison))}
${section("The model", modelOf(comparison))}
</div>
${section("Remarks", remarksOf(comparison))}
<ul class="legend">${legend}</ul>
<div class="pairs">${COLUMNS.map((column) => plotOf(column, rows, sizes))}</div>
<h2>The simulated figures</h2>
<div class="figures">${tableOf(rows)}</div>`;
  return documentOf(TITLE, STYLE, body);
}
