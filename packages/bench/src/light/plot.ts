import { type Axis, BLUE, label, ORANGE, svg } from "../plots/svg.ts";
import type { Mode } from "./fetches.ts";

export interface Sample extends Record<Mode, number> {
  /** The share of the set that is replaced in a block. */
  readonly percent: number;
}

const [WIDTH, HEIGHT] = [640, 360];
const [LEFT, RIGHT, TOP, BOTTOM] = [72, 540, 48, 304];
const COLOURS: Record<Mode, string> = { skipping: BLUE, sequential: ORANGE };

function logAxis(values: readonly number[], from: number, to: number): Axis {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const span = Math.ceil(Math.log10(Math.max(...values))) - low;
  return {
    ticks: Array.from({ length: span + 1 }, (_, step) => Number(`1e${low + step}`)),
    at: (value) => Math.round(from + ((Math.log10(value) - low) / span) * (to - from)),
  };
}

/** An SVG with logarithmic axes. */
export function plotFetches(samples: readonly Sample[], title: string): string {
  const x = logAxis(
    samples.map(({ percent }) => percent),
    LEFT,
    RIGHT,
  );
  const y = logAxis(
    samples.flatMap(({ skipping, sequential }) => [skipping, sequential]),
    BOTTOM,
    TOP,
  );
  const curve = (mode: Mode, row: number): string[] => {
    const points = samples.map((sample) => [x.at(sample.percent), y.at(sample[mode])]);
    const colour = COLOURS[mode];
    return [
      `<polyline points="${points.join(" ")}" fill="none" stroke="${colour}" stroke-width="2"/>`,
      ...points.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3" fill="${colour}"/>`),
      label(RIGHT + 12, TOP + 4 + 20 * row, "start", mode, `fill="${colour}"`),
    ];
  };
  const middle = (TOP + BOTTOM) / 2;
  return svg(WIDTH, HEIGHT, LEFT, title, [
    ...x.ticks.flatMap((tick) => [
      `<path d="M${x.at(tick)} ${TOP}V${BOTTOM}" stroke="#ddd"/>`,
      label(x.at(tick), BOTTOM + 18, "middle", `${tick}%`),
    ]),
    ...y.ticks.flatMap((tick) => [
      `<path d="M${LEFT} ${y.at(tick)}H${RIGHT}" stroke="#ddd"/>`,
      label(LEFT - 8, y.at(tick) + 4, "end", tick.toLocaleString("en")),
    ]),
    label((LEFT + RIGHT) / 2, HEIGHT - 14, "middle", "Validators replaced in each block"),
    label(18, middle, "middle", "Light blocks fetched", `transform="rotate(-90 18 ${middle})"`),
    ...curve("sequential", 0),
    ...curve("skipping", 1),
  ]);
}
