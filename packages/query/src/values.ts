// How the text of an attribute is read as a number, a date or a time.
import { parseTime } from "@quorate/types";

/** Digits without leading or trailing zeros: exact at any size, and compared in linear time. */
export interface Decimal {
  readonly whole: string;
  readonly fraction: string;
}

/** The number that the text starts with, so that `8stake` is 8. Numbers have no sign. */
export function readNumber(text: string): Decimal | undefined {
  const [, whole, fraction = ""] = /^(\d+)(?:\.(\d+))?/.exec(text) ?? [];
  if (whole === undefined) return undefined;
  let end = fraction.length;
  while (fraction[end - 1] === "0") end--;
  return { whole: whole.replace(/^0+/, ""), fraction: fraction.slice(0, end) };
}

export function compare<T extends string | bigint>(a: T, b: T): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

export function compareNumbers(a: Decimal, b: Decimal): number {
  return (
    a.whole.length - b.whole.length || compare(a.whole, b.whole) || compare(a.fraction, b.fraction)
  );
}

const TIME = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:(\.\d{1,9})\d*)?(Z|[+-]\d\d:\d\d)$/;

/** Nanoseconds since 1970, of a time in the form of RFC 3339. */
export function readTime(text: string): bigint | undefined {
  const [, seconds, fraction = "", zone] = TIME.exec(text) ?? [];
  if (seconds === undefined) return undefined;
  try {
    return parseTime(`${seconds}${fraction}${zone}`);
  } catch {
    return undefined;
  }
}

/** The time at which a day such as 2024-05-01 starts, in UTC. */
export function readDate(text: string): bigint | undefined {
  return text.length === 10 ? readTime(`${text}T00:00:00Z`) : undefined;
}
