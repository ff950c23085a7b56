import { NO_BYTES } from "@quorate/crypto";
import { type Change, type KeyValueStore, removal } from "@quorate/storage";
import {
  bundleOf,
  encodeBundle,
  entryKey,
  ID_STEP,
  Kind,
  kindOf,
  numberKey,
  recordIn,
  SLOTS,
  slotOf,
} from "./bundles.ts";

/** By a run of bundles of one kind: for each, two bytes with a bit for each of its dead slots. */
const DEAD = "D";
const BUNDLES_PER_RUN = 512;
const ALL_DEAD = 2 ** SLOTS - 1;

/** With this many dead slots a bundle is written again without them, once. That bounds the waste. */
const DEAD_TO_SHRINK = 12;

function countBits(mask: number): number {
  let count = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) count++;
  return count;
}

function shrunk(bundle: Uint8Array, dead: number): Uint8Array {
  const records: Uint8Array[] = [];
  for (let slot = 0; slot < SLOTS; slot++) {
    records.push(dead & (1 << slot) ? NO_BYTES : recordIn(bundle, slot));
  }
  return encodeBundle(records);
}

/** The changes that free records which no version needs. Each id may be given only once. */
export function reclaim(ids: readonly number[], store: KeyValueStore): Change[] {
  const changes: Change[] = [];
  const runs = new Map<number, Buffer>();
  const toShrink: { id: number; masks: Buffer; at: number }[] = [];
  for (const id of ids) {
    if (kindOf(id) === Kind.large) {
      changes.push(removal(entryKey(id)));
      continue;
    }
    const run = Math.floor(bundleOf(id) / BUNDLES_PER_RUN) * ID_STEP + kindOf(id);
    let masks = runs.get(run);
    if (masks === undefined) {
      masks = Buffer.alloc(2 * BUNDLES_PER_RUN);
      masks.set(store.get(numberKey(DEAD, run)) ?? NO_BYTES);
      runs.set(run, masks);
    }
    const at = 2 * (bundleOf(id) % BUNDLES_PER_RUN);
    const dead = masks.readUInt16BE(at) | (1 << slotOf(id));
    masks.writeUInt16BE(dead === ALL_DEAD ? 0 : dead, at);
    if (dead === ALL_DEAD) changes.push(removal(entryKey(id)));
    else if (countBits(dead) === DEAD_TO_SHRINK) toShrink.push({ id, masks, at });
  }
  for (const { id, masks, at } of toShrink) {
    const dead = masks.readUInt16BE(at);
    const bundle = dead === 0 ? undefined : store.get(entryKey(id));
    const value = bundle && shrunk(bundle, dead);
    if (value && value.length < bundle.length) changes.push({ key: entryKey(id), value });
  }
  for (const [run, masks] of runs) {
    changes.push({ key: numberKey(DEAD, run), value: masks.some(Boolean) ? masks : undefined });
  }
  return changes;
}
