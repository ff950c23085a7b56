import { fromBase64 } from "@quorate/crypto";
import { hexBytes, unquote, urlBytes } from "./url-encoding.ts";

/** How one parameter is read. A reader returns undefined for a value that it cannot read. */
export interface Param<Value, Required extends boolean = boolean> {
  readonly required: Required;
  readonly json: { readonly expected: string; read(value: unknown): Value | undefined };
  /** The value has one character per byte. */
  readonly url: { readonly expected: string; read(value: string): Value | undefined };
}

const INT64_LIMIT = 2n ** 63n;

/** No chain reaches 2^53, so a larger int64 means the same as the largest safe integer. */
function readInteger(value: unknown): number | undefined {
  const text = typeof value === "number" ? String(value) : value;
  if (typeof text !== "string" || !/^-?\d{1,19}$/.test(text)) return undefined;
  if (BigInt(text) >= INT64_LIMIT || BigInt(text) < -INT64_LIMIT) return undefined;
  return Math.max(Number.MIN_SAFE_INTEGER, Math.min(Number.MAX_SAFE_INTEGER, Number(text)));
}

function readBase64(value: unknown): Uint8Array | undefined {
  try {
    return typeof value === "string" ? fromBase64(value) : undefined;
  } catch {
    return undefined;
  }
}

const URL_BYTES = { expected: '"quoted text" or 0x and hex digits', read: urlBytes };

const integer: Param<number, false> = {
  required: false,
  json: { expected: "a 64-bit integer", read: readInteger },
  url: { expected: "a 64-bit integer", read: (value) => readInteger(unquote(value) ?? value) },
};

const boolean: Param<boolean, false> = {
  required: false,
  json: {
    expected: "true or false",
    read: (value) => (typeof value === "boolean" ? value : undefined),
  },
  url: {
    expected: "true or false",
    read: (value) => (value === "true" || value === "false" ? value === "true" : undefined),
  },
};

const text: Param<string, false> = {
  required: false,
  json: { expected: "a string", read: (value) => (typeof value === "string" ? value : undefined) },
  url: { expected: URL_BYTES.expected, read: (value) => urlBytes(value)?.toString() },
};

const base64: Param<Uint8Array, false> = {
  required: false,
  json: { expected: "a base64 string", read: readBase64 },
  url: URL_BYTES,
};

const hex: Param<Uint8Array, false> = {
  required: false,
  json: {
    expected: "a string of hex digits",
    read: (value) => (typeof value === "string" ? hexBytes(value) : undefined),
  },
  url: URL_BYTES,
};

function required<Value>(kind: Param<Value>): Param<Value, true> {
  return { ...kind, required: true };
}

/** The kinds of parameter. `base64` and `hex` are bytes, named for their form in a JSON body. */
export const param = { integer, boolean, text, base64, hex, required };
