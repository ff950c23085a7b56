import {
  type Change,
  heightKey,
  heightOfKey,
  type KeyValueStore,
  removal,
  wholeTable,
} from "@quorate/storage";
import { type Spans, Table } from "./layout.ts";

/** Keeps each write short. */
const KEYS_PER_SWEEP = 512;

export function removalsIn(
  store: KeyValueStore,
  start: Uint8Array,
  end: Uint8Array,
  limit = KEYS_PER_SWEEP,
): Change[] {
  return Array.from(store.range({ start, end, limit }), ({ key }) => removal(key));
}

/** The next removals of pruned rows, and of pages whose runs are not in use. */
export function planSweep(
  store: KeyValueStore,
  extent: Spans,
  inUse: ReadonlySet<number>,
): Change[] {
  const changes: Change[] = [];
  function sweep(table: string, from: number, to: number): void {
    const limit = KEYS_PER_SWEEP - changes.length;
    changes.push(...removalsIn(store, heightKey(table, from), heightKey(table, to), limit));
  }
  sweep(Table.heights, 0, extent.block[0]);
  sweep(Table.block, 0, extent.block[0]);
  sweep(Table.tx, 0, extent.tx[0]);
  // Pages lie in the order of their runs' ids, so the unused ones are in the gaps.
  let from = 0;
  for (const id of [...inUse, Number.MAX_SAFE_INTEGER].sort((a, b) => a - b)) {
    if (from < id) sweep(Table.pages, from, id);
    from = id + 1;
  }
  return changes;
}

/** A merge that a crash cut short has pages and no record, so the pages tell. */
export function highestRunId(store: KeyValueStore): number {
  const [last] = store.range({ ...wholeTable(Table.pages), reverse: true, limit: 1 });
  return last ? heightOfKey(last.key) : 0;
}
