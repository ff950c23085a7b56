// Records never change, and their ids only rise, so a block appends to the store. It does so in
// bundles, since an entry of the store costs far more than its bytes. A bundle holds consecutive
// records of one kind: where each slot ends, in four bytes, and then the records.
import { NUMBER_BYTES, writeNumber } from "./numbers.ts";

/** More slots make writing cheaper, and reading a record that is not cached dearer. */
export const SLOTS = 16;
const TABLE_BYTES = 4 * SLOTS;

/** Kinds are kept apart, as pages are replaced far more often. A large value has no bundle. */
export const Kind = { page: 0, small: 1, large: 2 } as const;
export type Kind = (typeof Kind)[keyof typeof Kind];
const TABLES = "PBL";

/** An id is its kind plus a multiple of this. */
export const ID_STEP = 4;
export const IDS_PER_BUNDLE = ID_STEP * SLOTS;

export const kindOf = (id: number): Kind => (id % ID_STEP) as Kind;
export const bundleOf = (id: number): number => Math.floor(id / IDS_PER_BUNDLE);
export const slotOf = (id: number): number => Math.floor((id % IDS_PER_BUNDLE) / ID_STEP);

export function numberKey(table: string, value: number): Uint8Array {
  const key = new Uint8Array(1 + NUMBER_BYTES);
  key[0] = table.charCodeAt(0);
  writeNumber(value, key, 1);
  return key;
}

/** The key of the store's entry that holds the record. */
export function entryKey(id: number): Uint8Array {
  const kind = kindOf(id);
  return numberKey(TABLES[kind] as string, kind === Kind.large ? id : bundleOf(id));
}

export function encodeBundle(records: readonly Uint8Array[]): Uint8Array {
  let length = TABLE_BYTES;
  for (const record of records) length += record.length;
  const bundle = Buffer.allocUnsafe(length);
  for (let slot = 0, end = TABLE_BYTES; slot < SLOTS; slot++) {
    const record = records[slot];
    if (record !== undefined) {
      bundle.set(record, end);
      end += record.length;
    }
    bundle.writeUInt32BE(end, 4 * slot);
  }
  return bundle;
}

/** No bytes if the slot is empty. */
export function recordIn(bundle: Uint8Array, slot: number): Uint8Array {
  const table = new DataView(bundle.buffer, bundle.byteOffset, TABLE_BYTES);
  const start = slot === 0 ? TABLE_BYTES : table.getUint32(4 * slot - 4);
  return bundle.subarray(start, table.getUint32(4 * slot));
}
