import { messageOf, nearestKey, parseDuration } from "@quorate/runtime";
import { z } from "zod";

const MAX_SHOWN = 60;
const HOUR_MS = 3_600_000;

export function expected(what: string, raw: unknown): string {
  if (raw === undefined) return `expected ${what}, but it is missing`;
  const shown =
    typeof raw === "number" || typeof raw === "bigint"
      ? String(raw)
      : JSON.stringify(raw, (_, part) => (typeof part === "bigint" ? Number(part) : part));
  return `expected ${what}, got ${shown.slice(0, MAX_SHOWN)}${shown.length > MAX_SHOWN ? "…" : ""}`;
}

export function expecting(what: string): { error(issue: { input?: unknown }): string } {
  return { error: ({ input }) => expected(what, input) };
}

export function wholeNumber(least: number, most: number): z.ZodNumber {
  const what = expecting(`a whole number from ${least} to ${most}, without quotes`);
  return z.int(what).min(least, what).max(most, what);
}

export function share(): z.ZodNumber {
  const what = expecting("a share from 0 to 1, such as 0.05, without quotes");
  return z.number(what).min(0, what).max(1, what);
}

/** Simulated time passes in whole milliseconds. */
export function duration(leastMs = 0): z.ZodType<number, string> {
  return z.string(expecting('a duration such as "500ms", in quotes')).transform((text, context) => {
    try {
      const ms = parseDuration(text);
      if (Number.isInteger(ms) && ms >= leastMs && ms <= HOUR_MS) return ms;
      context.addIssue(expected(`whole milliseconds from "${leastMs}ms" to "1h"`, text));
    } catch (error) {
      context.addIssue(messageOf(error));
    }
    return z.NEVER;
  });
}

export function list<Item extends z.ZodType>(
  item: Item,
  what: string,
  most: number,
): z.ZodArray<Item> {
  return z.array(item, expecting(what)).max(most, `expected at most ${most} of them`);
}

export function table<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const keys = Object.keys(shape).join(", ");
  const strict = z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown key; the nearest is ${nearestKey(issue.keys[0] ?? "", Object.keys(shape))}, and the keys here are ${keys}`
        : expected(`a table with the keys ${keys}`, issue.input),
  });
  // A date is an object too, and would pass for an empty table.
  return z.preprocess((raw) => (raw instanceof Date ? raw.toISOString() : raw), strict);
}
