// Clients match on CometBFT's messages, so these keep its words.
import type { TxResult } from "@quorate/proto/abci";
import type { Limits } from "@quorate/proto/mempool";
import type { MempoolConfig } from "@quorate/runtime";
import { txBytesInBlock } from "@quorate/types";

export type RefusalReason =
  | "duplicate"
  | "full"
  | "too_large"
  | "gas"
  | "no_replica"
  | "hang_up"
  | "disk"
  | "flushed";

export interface Refusal {
  readonly reason: RefusalReason;
  readonly message: string;
}

export const DUPLICATE: Refusal = { reason: "duplicate", message: "tx already exists in cache" };

export const NO_REPLICA: Refusal = {
  reason: "no_replica",
  message: "the mempool cannot check transactions: no validator or sentry is attached to it",
};

export const HANG_UP: Refusal = {
  reason: "hang_up",
  message: "the application hung up each time that it was asked to check this transaction",
};

export const NO_DISK: Refusal = {
  reason: "disk",
  message: "the mempool cannot write its journal: its disk is full or failing; try again later",
};

/** For those that were already in the pool when the write failed. */
export const NOT_SAVED =
  "the mempool cannot write its journal: its disk is full or failing; the transaction may still commit, but a restart may lose it";

export const FLUSHED: Refusal = { reason: "flushed", message: "the operator flushed the mempool" };

export function missedBlocks(first: number, last: number): string {
  return `the mempool could not read blocks ${first} to ${last}, which may hold this transaction`;
}

export function failedCheck({ code, codespace, log }: TxResult, isFirst: boolean): string {
  const verdict = `code ${code}${codespace && ` (${codespace})`}${log && `: ${log}`}`;
  return `${isFirst ? "CheckTx" : "a recheck"} failed with ${verdict}`;
}

export function poolFull(count: number, bytes: number, config: MempoolConfig): Refusal {
  const txs = `number of txs ${count} (max: ${config.size})`;
  const size = `total txs bytes ${bytes} (max: ${config.maxTxsBytes})`;
  return { reason: "full", message: `mempool is full: ${txs}, ${size}` };
}

export function restIsReserved(count: number, bytes: number, config: MempoolConfig): Refusal {
  const { reason, message } = poolFull(count, bytes, config);
  return { reason, message: `${message}; the rest is kept for other sites' transactions` };
}

export function tooLarge(tx: Uint8Array, { maxTxBytes }: MempoolConfig): Refusal {
  const message = `Tx too large. Max size is ${maxTxBytes}, but got ${tx.length}`;
  return { reason: "too_large", message };
}

/** Why no block could hold the transaction, if none could. */
export function misfit(tx: Uint8Array, gas: bigint, limits: Limits): Refusal | undefined {
  const { maxBytes, maxGas } = limits;
  const bytes = txBytesInBlock(tx);
  if (bytes > maxBytes) {
    const message = `tx pre check: tx size is too big: ${bytes}, max: ${maxBytes}`;
    return { reason: "too_large", message };
  }
  if (maxGas < 0n || (gas >= 0n && gas <= maxGas)) return undefined;
  const problem = gas < 0n ? "is negative" : `is greater than max gas ${maxGas}`;
  return { reason: "gas", message: `gas wanted ${gas} ${problem}` };
}
