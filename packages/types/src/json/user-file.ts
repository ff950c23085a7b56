// The same schemas read what a node sends and what a person saved. Only the second has typos.
import * as z from "zod";

export interface UnknownKey {
  /** The path of the object that holds the key. */
  readonly path: readonly PropertyKey[];
  readonly key: string;
  readonly realKeys: readonly string[];
}

type Listener = (unknown: UnknownKey) => void;

/** What a schema does not show: keys that are real but not read, and the items of a `list`. */
export const unreadKeysOf = new WeakMap<z.core.$ZodType, readonly string[]>();
export const itemSchemaOf = new WeakMap<z.core.$ZodType, z.core.$ZodType>();

let listener: Listener | undefined;

/** While `read` runs, hex may start with `0x`, and `fromJson` reports keys that it would skip. */
export function asUserFile<Value>(onUnknownKey: Listener, read: () => Value): Value {
  const outer = listener;
  listener = onUnknownKey;
  try {
    return read();
  } finally {
    listener = outer;
  }
}

export function isUserFile(): boolean {
  return listener !== undefined;
}

export function reportUnknownKeys(
  schema: z.core.$ZodType,
  value: unknown,
  path: readonly PropertyKey[],
): void {
  if (!listener || typeof value !== "object" || value === null) return;
  if (Array.isArray(value)) {
    const item = schema instanceof z.ZodArray ? schema.element : itemSchemaOf.get(schema);
    if (item instanceof z.ZodUnknown) return;
    if (item) {
      for (const [index, each] of value.entries()) reportUnknownKeys(item, each, [...path, index]);
      return;
    }
  } else if (schema instanceof z.ZodObject) {
    const { shape } = schema;
    const realKeys = [...Object.keys(shape), ...(unreadKeysOf.get(schema) ?? [])];
    for (const [key, each] of Object.entries(value)) {
      if (Object.hasOwn(shape, key)) reportUnknownKeys(shape[key], each, [...path, key]);
      else if (!realKeys.includes(key)) listener({ path, key, realKeys });
    }
  }
  if (schema instanceof z.ZodPipe) {
    reportUnknownKeys(schema.in, value, path);
    reportUnknownKeys(schema.out, value, path);
  } else if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) {
    reportUnknownKeys(schema.unwrap(), value, path);
  }
}
