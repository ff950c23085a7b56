import { copyBytes } from "@quorate/crypto";
import type { TxResult } from "@quorate/proto/abci";

/**
 * What the present checker's application made of a transaction: it `accepted` it, has it still
 * `unseen`, or `doubted` it by refusing, on first sight, what another instance had accepted.
 */
export type Standing = "accepted" | "unseen" | "doubted";

export const NEVER_CHECKED = -1;

export const NOBODY: readonly string[] = [];

/** A Submit call, as the transactions that it waits for see it. */
export interface Caller {
  readonly skipResults: boolean;
  answer(entry: Entry, refusal: string, result?: TxResult): void;
}

export interface Entry {
  readonly key: string;
  /** See `Views`. */
  tx: Uint8Array;
  gas: bigint;
  standing: Standing;
  /** From the journal, and not checked since: it is neither proposed nor gossiped. */
  isRestored: boolean;
  isFromPeer: boolean;
  /** The height at which the present checker last checked it. */
  checkedHeight: number;
  admittedMs: number;
  /** How many checkers in a row have left while checking it. */
  hangUps: number;
  /** Set when it leaves the pool, for the batches that still name it. */
  gone: boolean;
  /** Until it is announced: the nodes that were already sent it. */
  reached: readonly string[];
  /** Until it is answered: the call that waits for it, and its position in that call. */
  submission: Caller | undefined;
  position: number;
}

/** A view would keep its whole message alive, which the byte limit does not count. */
export function ownBytes(tx: Uint8Array): Uint8Array {
  return tx.buffer.byteLength > 2 * tx.length ? copyBytes(tx) : tx;
}

export function newEntry(key: string, tx: Uint8Array, reached: readonly string[]): Entry {
  return {
    key,
    tx,
    gas: 0n,
    standing: "unseen",
    isRestored: false,
    isFromPeer: false,
    checkedHeight: NEVER_CHECKED,
    admittedMs: 0,
    hangUps: 0,
    gone: false,
    reached,
    submission: undefined,
    position: 0,
  };
}
