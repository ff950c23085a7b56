// CometBFT's JSON conventions: hashes in hex, other bytes in base64, 64-bit integers in quotes.

import { fromBase64, fromHex, NO_BYTES, toBase64 } from "@quorate/crypto";
import * as z from "zod";
import { InvalidDataError } from "../invalid-data.ts";
import { parseTime, parseTypedTime } from "../time.ts";
import { isUserFile, itemSchemaOf, reportUnknownKeys, unreadKeysOf } from "./user-file.ts";

/** Such as `validators[0].power`. */
export function placeOf(path: readonly PropertyKey[]): string {
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`));
  return steps.join("").replace(/^\./, "");
}

/** Decodes a parsed JSON value. The error names the first fault by its path, from `name` on. */
export function fromJson<Value>(schema: z.ZodType<Value>, value: unknown, name: string): Value {
  const root = name === "" ? [] : [name];
  // A misspelt key is the cause of the one that is missing.
  reportUnknownKeys(schema, value, root);
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0] as z.core.$ZodIssue;
  const place = placeOf([...root, ...path]);
  throw new InvalidDataError(place === "" ? message : `${place}: ${message}`);
}

/** Makes a transform of a function that throws `InvalidDataError`. */
export function checked<Input, Output>(
  convert: (input: Input) => Output,
): (input: Input, context: z.core.$RefinementCtx) => Output {
  return (input, context) => {
    try {
      return convert(input);
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      context.addIssue({ code: "custom", message: error.message });
      return z.NEVER;
    }
  };
}

/** Never quotes the value, which may be a secret key. */
export function expecting(expected: string): { error(issue: { input?: unknown }): string } {
  return { error: ({ input }) => `${input === undefined ? "missing, " : ""}expected ${expected}` };
}

/** `unread` are keys that a file may have, though nothing here needs them. */
export function object<Shape extends z.ZodRawShape>(
  shape: Shape,
  unread: readonly string[] = [],
): z.ZodObject<Shape> {
  const schema = z.object(shape, expecting("an object"));
  unreadKeysOf.set(schema, unread);
  return schema;
}

/** Go reads both null and a missing field as the zero value. */
export function orElse<Value>(schema: z.ZodType<Value>, zero: NoInfer<Value>): z.ZodType<Value> {
  return schema.nullish().transform((value) => value ?? zero);
}

/** Stops at the first bad item, so that a long list of faults costs no memory. */
export function list<Item>(schema: z.ZodType<Item>, maxItems = Infinity): z.ZodType<Item[]> {
  const listSchema = z
    .array(z.unknown(), expecting("a list"))
    .max(maxItems, `expected at most ${maxItems} items`)
    .nullish()
    .transform((values, context) => {
      const items: Item[] = [];
      for (const value of values ?? []) {
        const result = schema.safeParse(value);
        if (!result.success) {
          const { path, message } = result.error.issues[0] as z.core.$ZodIssue;
          context.addIssue({ code: "custom", message, path: [items.length, ...path] });
          return z.NEVER;
        }
        items.push(result.data);
      }
      return items;
    });
  itemSchemaOf.set(listSchema, schema);
  return listSchema;
}

function encoded<Value>(expected: string, decode: (text: string) => Value): z.ZodType<Value> {
  return z.string(expecting(expected)).transform((text, context) => {
    try {
      return decode(text);
    } catch {
      context.addIssue({ code: "custom", message: `expected ${expected}` });
      return z.NEVER;
    }
  });
}

export function quotedInteger(
  min: bigint,
  max: bigint,
  what = "a whole number",
): z.ZodType<bigint> {
  return encoded(`${what} in quotes, from "${min}" to "${max}"`, (text) => {
    if (!/^-?\d{1,20}$/.test(text)) throw new SyntaxError();
    const value = BigInt(text);
    if (value < min || value > max) throw new RangeError();
    return value;
  });
}

export function smallInteger(min: number, max: number): z.ZodType<number> {
  const error = expecting(`a whole number without quotes, from ${min} to ${max}`);
  return z.int(error).min(min, error).max(max, error);
}

export const MAX_INT64 = 2n ** 63n - 1n;

export const text = z.string(expecting("text"));
export const int64 = quotedInteger(-MAX_INT64 - 1n, MAX_INT64);
export const nanoseconds = quotedInteger(
  -MAX_INT64 - 1n,
  MAX_INT64,
  "a whole number of nanoseconds",
);
export const uint64 = quotedInteger(0n, 2n ** 64n - 1n);
/** A height or a size. */
export const count = quotedInteger(0n, BigInt(Number.MAX_SAFE_INTEGER)).transform(Number);
/** A round or an index. */
export const ordinal = smallInteger(0, 2 ** 31 - 1);
export const hex = orElse(
  encoded("hex digits in pairs", (digits) =>
    fromHex(isUserFile() ? digits.trim().replace(/^0x/i, "") : digits),
  ),
  NO_BYTES,
);
export const base64 = orElse(encoded("padded base64", fromBase64), NO_BYTES);
export const time = z
  .string(expecting("a time such as 2024-05-01T12:00:00Z"))
  .transform(checked((given) => (isUserFile() ? parseTypedTime(given) : parseTime(given))));

export function base64OrNull(bytes: Uint8Array): string | null {
  return bytes.length === 0 ? null : toBase64(bytes);
}
