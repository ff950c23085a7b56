import { fromBase64 } from "@quorate/crypto";
import { jsonExcess } from "@quorate/types";
import { REQUEST_JSON_LIMITS } from "./json-limits.ts";
import { hexBytes, unquote, urlBytes } from "./url-encoding.ts";

/** How one parameter is read. A reader returns undefined for a value that it cannot read. */
export interface Param<Value, Required extends boolean = boolean> {
  readonly required: Required;
  /** The JSON Schema of the value in a JSON body. A string's, if left out. */
  readonly schema?: object;
  readonly json: { readonly expected: string; read(value: unknown): Value | undefined };
  /** The value has one character per byte. */
  readonly url: { readonly expected: string; read(value: string): Value | undefined };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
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
  schema: { type: ["string", "integer"], format: "int64" },
  json: { expected: "a 64-bit integer", read: readInteger },
  url: { expected: "a 64-bit integer", read: (value) => readInteger(unquote(value) ?? value) },
};

const boolean: Param<boolean, false> = {
  required: false,
  schema: { type: "boolean" },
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
  schema: { type: "string", contentEncoding: "base64" },
  json: { expected: "a base64 string", read: readBase64 },
  url: URL_BYTES,
};

const hex: Param<Uint8Array, false> = {
  required: false,
  schema: { type: "string", contentEncoding: "base16" },
  json: {
    expected: "a string of hex digits",
    read: (value) => (typeof value === "string" ? hexBytes(value) : undefined),
  },
  url: URL_BYTES,
};

/** A kind that a URL, too, holds as JSON. */
function structured<Value>(
  schema: object,
  expected: string,
  read: (value: unknown) => Value | undefined,
): Param<Value, false> {
  function readText(value: string): Value | undefined {
    if (jsonExcess(value, REQUEST_JSON_LIMITS)) return undefined;
    try {
      return read(JSON.parse(Buffer.from(value, "latin1").toString()));
    } catch {
      return undefined;
    }
  }
  return {
    required: false,
    schema,
    json: { expected, read },
    url: { expected: `${expected} in JSON`, read: readText },
  };
}

const texts = structured(
  { type: "array", items: { type: "string" } },
  "an array of strings",
  (value) =>
    Array.isArray(value) && value.every((item) => typeof item === "string") ? value : undefined,
);

/** Kept as its text while the call waits, since parsed JSON can take thirty times the memory. */
const objectText = structured({ type: "object" }, "an object", (value) =>
  isRecord(value) ? JSON.stringify(value) : undefined,
);

function required<Value>(kind: Param<Value>): Param<Value, true> {
  return { ...kind, required: true };
}

/** The kinds of parameter. `base64` and `hex` are bytes, named for their form in a JSON body. */
export const param = { integer, boolean, text, base64, hex, texts, objectText, required };
