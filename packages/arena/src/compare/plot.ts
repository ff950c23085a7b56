import { type Markup, markup } from "@quorate/simulator/report";
import { axisOf } from "./axis.ts";
import { type Column, formatFigure, starOf } from "./columns.ts";
import type { Row } from "./measure.ts";

const [WIDTH, LEFT, RIGHT, TOP] = [580, 150, 525, 22];
/** The height of one row's line, and the space between two protocols. */
const [LINE, GAP] = [12, 8];
const TICKS = new Intl.NumberFormat("en-US", { notation: "compact" });

/** Larger networks are darker, so that they differ without colour too. */
export function colourOf(size: number, sizes: readonly number[]): string {
  const share = sizes.length > 1 ? sizes.indexOf(size) / (sizes.length - 1) : 0.5;
  return `hsl(${Math.round(170 + 90 * share)} 70% ${Math.round(50 - 22 * share)}%)`;
}

/** A band for each protocol, and in it a labelled line for each size. A dozen curves would tangle. */
export function plotOf(column: Column, rows: readonly Row[], sizes: readonly number[]): Markup {
  const protocols = [...new Set(rows.map(({ protocol }) => protocol))];
  const axis = axisOf(rows.flatMap((row) => column.of(row) ?? []));
  const x = (value: number): number => Math.round(LEFT + axis.shareOf(value) * (RIGHT - LEFT));
  const band = LINE * sizes.length + GAP;
  const bottom = TOP + band * protocols.length;

  const bands = protocols.map((protocol, at) => {
    const top = TOP + band * at;
    return markup`<rect class="band${at % 2}" y="${top}" width="${WIDTH}" height="${band}"/>
<text class="name" x="${LEFT - 10}" y="${top + band / 2 + 4}">${protocol}</text>`;
  });
  const grid = axis.ticks.map(
    (tick) => markup`<path class="grid" d="M${x(tick)} ${TOP - 3}V${bottom}"/>
<text class="tick" x="${x(tick)}" y="${TOP - 8}">${TICKS.format(tick)}</text>`,
  );
  const marks = rows.map((row) => {
    const { protocol, validators } = row;
    const value = column.of(row);
    const line = sizes.indexOf(validators);
    const y = TOP + band * protocols.indexOf(protocol) + (GAP + LINE) / 2 + LINE * line;
    if (value === undefined) return markup`<text x="${LEFT + 7}" y="${y + 4}">no figure</text>`;
    return markup`<g class="mark" color="${colourOf(validators, sizes)}">
<title>${protocol}, ${validators} validators: ${formatFigure(value)}</title>
<path d="M${LEFT} ${y}H${x(value)}"/><circle cx="${x(value)}" cy="${y}" r="4"/>
<text x="${x(value) + 7}" y="${y + 4}">${formatFigure(value)}${starOf(row)}</text></g>`;
  });
  return markup`<figure>
<figcaption><b>${column.title}</b> (simulated${axis.isLogarithmic && ", logarithmic"})<br>
${column.meaning}</figcaption>
<svg viewBox="0 0 ${WIDTH} ${bottom}" role="img" aria-label="${column.title}">
${bands}${grid}${marks}</svg>
</figure>`;
}
