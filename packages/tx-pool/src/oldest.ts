// Reads of the pending transactions, from the oldest on.
import type { Limits, Reaped } from "@quorate/proto/mempool";
import { BlockLoad } from "./block-load.ts";
import type { Pool } from "./pool.ts";

/** Stops at the first that does not fit, since later ones may depend on it. */
export function reap({ pending }: Pool, limits: Limits): Reaped {
  const reaped: Reaped = { txs: [], keys: [] };
  const load = new BlockLoad(limits);
  for (const entry of pending.values()) {
    load.add(entry);
    if (!load.fits || entry.isRestored) break;
    reaped.txs.push(entry.tx);
    reaped.keys.push(entry.key);
  }
  return reaped;
}

/** At least one, and no more once they fill `maxBytes`. */
export function list({ pending }: Pool, limit: number, maxBytes: number): Uint8Array[] {
  const txs: Uint8Array[] = [];
  let bytes = 0;
  for (const { tx } of pending.values()) {
    if (txs.length >= limit || bytes >= maxBytes) break;
    txs.push(tx);
    bytes += tx.length;
  }
  return txs;
}
