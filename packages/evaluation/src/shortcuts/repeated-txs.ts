import { Txs } from "@quorate/proto/gossip";
import { serialOf } from "../transactions.ts";

/** Several peers are sent the same bytes. */
const serialsByPayload = new WeakMap<Uint8Array, number[]>();

/** Finds the batches of which a node's mempool would refuse every transaction as a duplicate. */
export class RepeatedTxs {
  readonly #seen = new Set<number>();

  isRepeat(payload: Uint8Array): boolean {
    const serials = serialsByPayload.get(payload) ?? Txs.decode(payload).txs.map(serialOf);
    serialsByPayload.set(payload, serials);
    const before = this.#seen.size;
    for (const serial of serials) this.#seen.add(serial);
    return this.#seen.size === before;
  }
}
