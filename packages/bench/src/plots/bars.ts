import { whole } from "../report/format.ts";
import type { Spread } from "../statistics.ts";
import { label, linearAxis, svg } from "./svg.ts";

export interface Bar {
  readonly name: string;
  readonly colour: string;
  readonly value: Spread;
}

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [720, 290, 660, 44, 24];

/** A bar for each median, with a line from the least run to the greatest. */
export function plotBars(title: string, unit: string, bars: readonly Bar[]): string {
  const x = linearAxis(Math.max(...bars.map(({ value }) => value.max)), LEFT, RIGHT);
  const bottom = TOP + ROW * bars.length;
  return svg(WIDTH, bottom + 52, 16, title, [
    ...x.ticks.flatMap((tick) => [
      `<path d="M${x.at(tick)} ${TOP}V${bottom}" stroke="#ddd"/>`,
      label(x.at(tick), bottom + 18, "middle", tick.toLocaleString("en")),
    ]),
    label((LEFT + RIGHT) / 2, bottom + 40, "middle", unit),
    ...bars.flatMap(({ name, colour, value: { median, min, max } }, row) => {
      const y = TOP + ROW * row + ROW / 2;
      return [
        label(LEFT - 8, y + 4, "end", name),
        `<rect x="${LEFT}" y="${y - 8}" width="${x.at(median) - LEFT}" height="16" fill="${colour}"/>`,
        `<path d="M${x.at(min)} ${y}H${x.at(max)}" stroke="#000" stroke-width="2"/>`,
        label(x.at(max) + 6, y + 4, "start", whole(median)),
      ];
    }),
  ]);
}
