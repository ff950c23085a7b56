// An entry says that one row has one value. It is short ASCII text, which sorts as its bytes do:
//
//   kind, key, tab, order, tab, value, tab, position       an attribute
//   kind, key, tab, "*", tab, position                     the key has several values in the row
//   kind, tab, start of the row's hash, tab, position
//
// `order` is a letter for the type, and for numbers, dates and times digits that sort as they do.
import { createHash } from "node:crypto";
import { type Condition, type Decimal, readDate, readNumber, readTime } from "@quorate/query";
import type { Kind } from "./layout.ts";
import type { Row } from "./rows.ts";

/** Entries from the first, which is included, to the second, which is not. */
export type EntryRange = readonly [low: string, high: string];
export type Comparing = Extract<Condition, { comparison: unknown }>;

const LETTER = { tx: "t", block: "b" };
/** Sorts after every character of an entry. */
const LAST = "\x7f";
/** Enough to make false candidates rare. The row has the whole hash. */
const HASH_DIGITS = 12;
/** Of six bits each, for any safe integer. */
const POSITION_DIGITS = 9;
const ZERO = "0".charCodeAt(0);
const DIGEST_MARK = "~";

/** Long or unusual text is replaced by its digest, which still tells equal from unequal. */
function shortened(text: string): string {
  if (text.length <= 80 && /^[ -}]*$/.test(text)) return text;
  return DIGEST_MARK + createHash("sha256").update(text, "utf16le").digest("base64").slice(0, 27);
}

/** The type is shortened apart, so that all its keys stay together. */
function keyPrefix(kind: Kind, key: string): string {
  const dot = key.lastIndexOf(".");
  if (dot < 0) return `${LETTER[kind]}${shortened(key)}\t`;
  return `${LETTER[kind]}${shortened(key.slice(0, dot))}.${shortened(key.slice(dot + 1))}\t`;
}

const float = Buffer.alloc(8);

/** The bytes of doubles above zero sort as they do. Rounding may tie two values, but swaps none. */
function sortable(value: number): string {
  float.writeDoubleBE(value);
  return float.toString("hex");
}

function numberOrder({ whole, fraction }: Decimal): string {
  return `n${sortable(Number(`0${whole}.${fraction}`))}`;
}

function timeOrder(type: "date" | "time", time: bigint): string {
  return `${type[0]}${sortable(Number(time / 1000n) + 2 ** 56)}`;
}

function valuePrefix(keyPart: string, value: string): string {
  const number = readNumber(value);
  return `${keyPart}${number ? numberOrder(number) : "s"}\t${shortened(value)}\t`;
}

export function positionText(position: number): string {
  const [high, low] = [Math.floor(position / 2 ** 24), position % 2 ** 24];
  const digit = (bits: number, shift: number): number => ZERO + ((bits >>> shift) & 63);
  // biome-ignore format: five digits of the high bits, then four of the low
  return String.fromCharCode(
    digit(high, 24), digit(high, 18), digit(high, 12), digit(high, 6), digit(high, 0),
    digit(low, 18), digit(low, 12), digit(low, 6), digit(low, 0),
  );
}

export function positionOf(entry: string): number {
  let position = 0;
  for (let at = entry.length - POSITION_DIGITS; at < entry.length; at++) {
    position = position * 64 + (entry.charCodeAt(at) - ZERO);
  }
  return position;
}

export function kindOf(entry: string): Kind {
  return entry.startsWith(LETTER.tx) ? "tx" : "block";
}

/** Undefined if the entry holds only the value's digest. */
export function valueIn(entry: string): string | undefined {
  const end = entry.length - POSITION_DIGITS - 1;
  const start = entry.lastIndexOf("\t", end - 1) + 1;
  return entry[start] === DIGEST_MARK ? undefined : entry.slice(start, end);
}

export function addEntries(kind: Kind, row: Row, position: number, to: string[]): void {
  const at = positionText(position);
  // `join` gives a flat string, which sorts several times faster than what `+` gives.
  to.push([hashPrefix(kind, row.hash), at].join(""));
  const { pairs } = row;
  const counts = pairs.length > 2 ? new Map<string, number>() : undefined;
  for (let index = 0; index < pairs.length; index += 2) {
    const [key, value] = [pairs[index] as string, pairs[index + 1] as string];
    const keyPart = keyPrefix(kind, key);
    to.push([valuePrefix(keyPart, value), at].join(""));
    if (value[4] === "-") {
      const type = value.length === 10 ? "date" : "time";
      const time = type === "date" ? readDate(value) : readTime(value);
      if (time !== undefined) {
        to.push(`${keyPart}${timeOrder(type, time)}\t${shortened(value)}\t${at}`);
      }
    }
    const count = (counts?.get(key) ?? 0) + 1;
    counts?.set(key, count);
    if (count === 2) to.push(severalPrefix(kind, key) + at);
  }
}

export function hashPrefix(kind: Kind, hash: string): string {
  return `${LETTER[kind]}\t${hash.slice(0, HASH_DIGITS)}\t`;
}

export function equalPrefix(kind: Kind, key: string, value: string): string {
  return valuePrefix(keyPrefix(kind, key), value);
}

export function severalPrefix(kind: Kind, key: string): string {
  return `${keyPrefix(kind, key)}*\t`;
}

/** One entry for each value of the key: those of numbers, "n", and of other text, "s". */
export function keyRange(kind: Kind, key: string): EntryRange {
  const prefix = keyPrefix(kind, key);
  return [`${prefix}n`, `${prefix}s${LAST}`];
}

/** Every key of the type, and of longer types that start with it and a dot. */
export function typeRange(kind: Kind, type: string): EntryRange {
  const prefix = `${LETTER[kind]}${shortened(type)}.`;
  return [prefix, prefix + LAST];
}

/** Holds every value that meets the condition, and perhaps some that only tie with its bound. */
export function comparedRange(kind: Kind, condition: Comparing): EntryRange {
  const { key, comparison } = condition;
  const order =
    condition.kind === "number"
      ? numberOrder(condition.number)
      : timeOrder(condition.kind, condition.time);
  const prefix = keyPrefix(kind, key);
  const low = comparison.startsWith("<") ? order[0] : order;
  const high = comparison.startsWith(">") ? order[0] : order;
  return [prefix + low, prefix + high + LAST];
}
