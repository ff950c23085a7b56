const whole = new Intl.NumberFormat("en");
const rounded = new Intl.NumberFormat("en", {
  maximumSignificantDigits: 3,
  maximumFractionDigits: 2,
  roundingPriority: "lessPrecision",
});

/** Decimal strings keep every digit, also beyond 2^53. */
export function integer(value: number | bigint | string): string {
  return whole.format(BigInt(value));
}

export const decimal = (value: number): string => rounded.format(value);

export function count(value: number, noun: string): string {
  return `${integer(value)} ${noun}${value === 1 ? "" : "s"}`;
}

export function size(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 2 ** 20 ? `${decimal(bytes / 1024)} KiB` : `${decimal(bytes / 2 ** 20)} MiB`;
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${decimal(seconds * 1000)} ms` : `${decimal(seconds)} s`;
}

/** Rounded down to a tenth, so that 100 means all. */
export function percentOf(part: bigint, total: bigint): number {
  return total === 0n ? 0 : Number((part * 1000n) / total) / 10;
}

export function fullTime(time: string): string {
  return time.replace("T", " ").replace("Z", " UTC");
}

/** In UTC, as the chain has it. Today's date is left out. */
export function shortTime(time: string): string {
  const isToday = time.startsWith(new Date().toISOString().slice(0, 10));
  return time.slice(isToday ? 11 : 0, 19).replace("T", " ");
}

/** Controls, and characters that hide or reorder their neighbours. Joiners are part of scripts. */
const UNSEEN = /(?![\n\t\u200c]|\u200d)[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

export function visible(text: string): string {
  return text.replace(UNSEEN, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
}

/** Cuts by UTF-16 units, but keeps a pair of them together. */
export function sliceText(text: string, start: number, end: number): string {
  const edge = (at: number): number => ((text.codePointAt(at - 1) ?? 0) > 0xffff ? at + 1 : at);
  return text.slice(edge(start), edge(end));
}

export function clip(text: string, length: number): string {
  return visible(sliceText(text, 0, length)) + (text.length > length ? "…" : "");
}
