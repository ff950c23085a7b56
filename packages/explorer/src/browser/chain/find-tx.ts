import type { CommittedTx, TxStatus } from "../rpc/answers.ts";
import { call, orRefusal, Refused } from "../rpc/call.ts";
import { hashOfTx, hexToBase64 } from "../text/bytes.ts";

export interface Place {
  readonly height: number;
  readonly index: number;
}

export type Fate =
  | { readonly tx: CommittedTx }
  | { readonly tx?: undefined; readonly status: TxStatus; readonly lookup: Refused };

async function readAt(
  hash: string,
  { height, index }: Place,
  signal: AbortSignal,
): Promise<CommittedTx | undefined> {
  const params = { height: String(height) };
  const tx = (await call("block", params, { signal })).block?.data.txs?.[index];
  if (tx === undefined || (await hashOfTx(tx)) !== hash) return undefined;
  const result = (await call("block_results", params, { signal })).txs_results?.[index];
  return result && { ...params, index, tx, tx_result: result };
}

/** A `place` finds a transaction without the index, and tells copies of the same bytes apart. */
export async function findTx(
  hash: string,
  place: Place | undefined,
  signal: AbortSignal,
): Promise<Fate> {
  const params = { hash: hexToBase64(hash) };
  const lookup = await call("tx", params, { signal }).catch(orRefusal);
  const isIndexed = !(lookup instanceof Refused);
  if (place && !(isIndexed && +lookup.height === place.height && lookup.index === place.index)) {
    const tx = await readAt(hash, place, signal).catch(orRefusal);
    if (tx && !(tx instanceof Refused)) return { tx };
  }
  if (isIndexed) return { tx: lookup };
  const status = await call("tx_status", params, { signal });
  if (status.status !== "committed") return { status, lookup };
  // It may have committed between the two calls.
  const again = await call("tx", params, { signal }).catch(orRefusal);
  return again instanceof Refused ? { status, lookup: again } : { tx: again };
}
