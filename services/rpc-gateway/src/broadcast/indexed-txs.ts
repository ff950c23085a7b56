import { toHex } from "@quorate/crypto";
import { type Caller, JsonText, type Routes } from "@quorate/rpc";

export interface Inclusion {
  readonly height: number;
  readonly index: number;
  readonly result: { readonly code: number; readonly codespace: string; readonly log: string };
}

/** Undefined for a transaction that the index lacks, and when there is no index. */
export type FindInIndex = (hash: Uint8Array, caller: Caller) => Promise<Inclusion | undefined>;

interface Page {
  readonly txs: readonly { height: string; index: number; tx_result: Inclusion["result"] }[];
}

/** Asks `tx_search`, so that a status never differs from what a search shows. */
export function findBySearch({ tx_search: search }: Routes): FindInIndex {
  return async (hash, caller) => {
    const page = await search?.handle({ query: `tx.hash='${toHex(hash)}'` }, caller);
    const [tx] = ((page instanceof JsonText ? JSON.parse(page.text) : page) as Page).txs;
    return tx && { height: Number(tx.height), index: tx.index, result: tx.tx_result };
  };
}
