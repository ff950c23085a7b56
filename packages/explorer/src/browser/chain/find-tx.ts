import type { CommittedTx } from "../rpc/answers.ts";
import { call, orRefusal, Refused } from "../rpc/call.ts";
import { hashOfTx, hexToBase64 } from "../text/bytes.ts";

export interface Place {
  readonly height: number;
  readonly index: number;
}

export type Fate =
  | { readonly status: "committed"; readonly tx: CommittedTx }
  | { readonly status: "pending" }
  | { readonly status: "dropped" | "unknown"; readonly reason: string };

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

/** The index has one entry for all copies of the same bytes, and a gateway may have no index. */
async function lookUp(
  hash: string,
  place: Place | undefined,
  signal: AbortSignal,
): Promise<CommittedTx | Refused> {
  const indexed = await call("tx", { hash: hexToBase64(hash) }, { signal }).catch(orRefusal);
  if (!place) return indexed;
  const isThere = !(indexed instanceof Refused) && Number(indexed.height) === place.height;
  if (isThere && indexed.index === place.index) return indexed;
  return (await readAt(hash, place, signal).catch(orRefusal)) ?? indexed;
}

export async function findTx(
  hash: string,
  place: Place | undefined,
  signal: AbortSignal,
): Promise<Fate> {
  const placed = place && (await lookUp(hash, place, signal));
  if (placed && !(placed instanceof Refused)) return { status: "committed", tx: placed };

  const told = await call("tx_status", { hash: hexToBase64(hash) }, { signal });
  if (told.status === "pending" || told.status === "dropped") return told;
  const isCommitted = told.status === "committed";
  const at = isCommitted ? { height: Number(told.height), index: told.index } : undefined;
  const tx = await lookUp(hash, at, signal);
  if (!(tx instanceof Refused)) return { status: "committed", tx };
  if (isCommitted) throw tx;
  return { status: "unknown", reason: tx.message };
}
