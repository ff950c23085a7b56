import { UserError } from "./errors.ts";

const NANOSECONDS_IN: Readonly<Record<string, number>> = {
  ns: 1,
  us: 1e3,
  µs: 1e3,
  μs: 1e3,
  ms: 1e6,
  s: 1e9,
  m: 60e9,
  h: 3600e9,
};
const TERM = /(\d+(?:\.\d*)?|\.\d+)(ns|[uµμ]s|ms|s|m|h)/gy;

/** Go keeps a duration in a signed 64-bit count of nanoseconds. */
const LONGEST_NANOSECONDS = 2 ** 63;

/** Go's syntax, such as `336h`, `1m30s` or `500ms`, to milliseconds. Refuses a negative one. */
export function parseDuration(text: string): number {
  const terms = text.trim();
  if (terms === "0") return 0;
  let nanoseconds = 0;
  let length = 0;
  for (const [term, amount, unit] of terms.matchAll(TERM)) {
    nanoseconds += Math.round(Number(amount) * (NANOSECONDS_IN[unit as string] as number));
    length += term.length;
  }
  if (length === 0 || length < terms.length || nanoseconds >= LONGEST_NANOSECONDS) {
    throw new UserError(
      `expected a duration such as "500ms", "1m30s" or "336h", got ${JSON.stringify(text)}`,
    );
  }
  return nanoseconds / 1e6;
}

/** In the largest unit that gives a whole number. */
export function formatDuration(durationMs: number): string {
  const nanoseconds = BigInt(Math.round(durationMs * 1e6));
  if (nanoseconds === 0n) return "0s";
  const sizeOf = (unit: string): bigint => BigInt(NANOSECONDS_IN[unit] as number);
  const unit = ["h", "m", "s", "ms", "us"].find((name) => nanoseconds % sizeOf(name) === 0n);
  return `${nanoseconds / sizeOf(unit ?? "ns")}${unit ?? "ns"}`;
}
