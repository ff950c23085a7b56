import { concatBytes, mapKey, sha256 } from "@quorate/crypto";
import { bytesKey, type Change, heightKey, type KeyValueStore } from "@quorate/storage";

/** A longer key is stored under its hash, as the store's keys are short. Part of the format. */
const LONGEST_PLAIN_KEY_BYTES = 128;

/**
 * A longer value is stored apart, in the order of writing, and its key's record points to it. A
 * block of scattered keys then rewrites a small index rather than pages of other keys' values.
 */
const LONGEST_INLINE_VALUE_BYTES = 64;

/** The first byte of a key's record says what the rest is. */
const INLINE = Uint8Array.of(0);
const POINTER = Uint8Array.of(1);

export interface Write {
  readonly key: Uint8Array;
  readonly value: Uint8Array;
}

function recordKeyOf(key: Uint8Array): Uint8Array {
  return key.length > LONGEST_PLAIN_KEY_BYTES ? bytesKey("h", sha256(key)) : bytesKey("k", key);
}

function pointerIn(record: Uint8Array | undefined): Uint8Array | undefined {
  return record?.[0] === POINTER[0] ? record?.subarray(1) : undefined;
}

export function readValue(store: KeyValueStore, key: Uint8Array): Uint8Array | undefined {
  const record = store.get(recordKeyOf(key));
  const pointer = pointerIn(record);
  return pointer === undefined ? record?.subarray(1) : store.get(pointer);
}

/** The changes that store a block's writes, and remove the values that they replace. */
export function changesFor(
  store: KeyValueStore,
  height: number,
  writes: readonly Write[],
): Change[] {
  const records: Change[] = [];
  const values: Change[] = [];
  const lastWrites = new Map<string, Write>();
  for (const { key, value } of writes) {
    const recordKey = recordKeyOf(key);
    lastWrites.set(mapKey(recordKey), { key: recordKey, value });
  }
  const blockPrefix = heightKey("v", height);
  for (const { key, value } of lastWrites.values()) {
    const replaced = pointerIn(store.get(key));
    if (replaced !== undefined) records.push({ key: replaced, value: undefined });
    if (value.length <= LONGEST_INLINE_VALUE_BYTES) {
      records.push({ key, value: concatBytes([INLINE, value]) });
    } else {
      const place = Buffer.allocUnsafe(4);
      place.writeUInt32BE(values.length);
      const record = concatBytes([POINTER, blockPrefix, place]);
      records.push({ key, value: record });
      values.push({ key: record.subarray(1), value });
    }
  }
  // Records first: they then reuse the pages that records freed, and stay together in the file.
  return records.concat(values);
}
