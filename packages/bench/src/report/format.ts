import type { Spread } from "../statistics.ts";

export function whole(value: number): string {
  return Math.round(value).toLocaleString("en-US");
}

/** Rounded down, so that a ratio just under its target never shows as the target. */
export function hundredths(value: number): string {
  return (Math.floor(value * 100 + 1e-9) / 100).toFixed(2);
}

export function withRange(figure: Spread | undefined, format = whole): string {
  if (figure === undefined) return "";
  const [median, min, max] = [figure.median, figure.min, figure.max].map((each) => format(each));
  return min === max ? `${median}` : `${median} (${min} to ${max})`;
}

/** Nothing if there is no row. */
export function table(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return "";
  const cell = (text: string): string => text.replace(/\s+/g, " ").replaceAll("|", "\\|");
  return [heading, heading.map(() => "---"), ...rows]
    .map((row) => `| ${row.map(cell).join(" | ")} |`)
    .join("\n");
}

export function paragraphs(...texts: string[]): string {
  return `${texts.filter((text) => text !== "").join("\n\n")}\n`;
}
