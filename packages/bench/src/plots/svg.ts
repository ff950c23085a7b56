export const [BLUE, ORANGE, GREY] = ["#0b6bcb", "#b4530a", "#6b7280"];

export interface Axis {
  readonly ticks: readonly number[];
  at(value: number): number;
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

export function label(x: number, y: number, anchor: string, text: string, extra = ""): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}" ${extra}>${escaped(text)}</text>`;
}

/** From zero, in at most six round steps. */
export function linearAxis(most: number, from: number, to: number): Axis {
  const top = most > 0 ? most : 1;
  const unit = 10 ** Math.floor(Math.log10(top / 6));
  const step = unit * ([1, 2, 5].find((factor) => 6 * factor * unit >= top) ?? 10);
  const steps = Math.ceil(top / step);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, index) => index * step),
    at: (value) => Math.round(from + (value / (steps * step)) * (to - from)),
  };
}

export function svg(
  width: number,
  height: number,
  titleAt: number,
  title: string,
  elements: readonly string[],
): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="sans-serif" font-size="13">`,
    `<title>${escaped(title)}</title><rect width="${width}" height="${height}" fill="#fff"/>`,
    label(titleAt, 24, "start", title, 'font-weight="bold"'),
    ...elements,
    "</svg>\n",
  ].join("\n");
}
