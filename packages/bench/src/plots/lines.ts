import { label, linearAxis, svg } from "./svg.ts";

export interface Line {
  readonly name: string;
  readonly colour: string;
  readonly points: readonly (readonly [minutes: number, value: number])[];
}

const [WIDTH, HEIGHT] = [640, 320];
const [LEFT, RIGHT, TOP, BOTTOM] = [72, 540, 48, 264];

/** Values over time. Lines that share a name share an entry in the legend. */
export function plotLines(title: string, unit: string, lines: readonly Line[]): string {
  const most = (index: 0 | 1): number =>
    Math.max(...lines.flatMap(({ points }) => points.map((point) => point[index])));
  const [x, y] = [linearAxis(most(0), LEFT, RIGHT), linearAxis(most(1), BOTTOM, TOP)];
  const legend = new Map(lines.map(({ name, colour }) => [name, colour]));
  const middle = (TOP + BOTTOM) / 2;
  return svg(WIDTH, HEIGHT, LEFT, title, [
    ...x.ticks.map((tick) => label(x.at(tick), BOTTOM + 18, "middle", tick.toLocaleString("en"))),
    ...y.ticks.flatMap((tick) => [
      `<path d="M${LEFT} ${y.at(tick)}H${RIGHT}" stroke="#ddd"/>`,
      label(LEFT - 8, y.at(tick) + 4, "end", tick.toLocaleString("en")),
    ]),
    label((LEFT + RIGHT) / 2, HEIGHT - 14, "middle", "Minutes"),
    label(18, middle, "middle", unit, `transform="rotate(-90 18 ${middle})"`),
    ...lines.map(({ colour, points }) => {
      const path = points.map(([minutes, value]) => `${x.at(minutes)},${y.at(value)}`).join(" ");
      return `<polyline points="${path}" fill="none" stroke="${colour}" stroke-width="1.5"/>`;
    }),
    ...[...legend].map(([name, colour], row) =>
      label(RIGHT + 12, TOP + 4 + 20 * row, "start", name, `fill="${colour}"`),
    ),
  ]);
}
