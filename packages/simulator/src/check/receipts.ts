import { mapKey, toHex } from "@quorate/crypto";
import type { Mempool } from "@quorate/tx-pool";
import { txHash } from "@quorate/types";

/** The transactions that one machine's clients were promised. It outlives the machine's crashes. */
export class Receipts {
  readonly #acknowledged: Uint8Array[] = [];
  readonly #executed = new Set<string>();

  acknowledged(tx: Uint8Array): void {
    this.#acknowledged.push(txHash(tx));
  }

  executed(txs: readonly Uint8Array[]): void {
    for (const tx of txs) this.#executed.add(mapKey(txHash(tx)));
  }

  /** The hash of one that is in no block, and of which a restarted mempool knows nothing. */
  async findLost({ calls }: Pick<Mempool, "calls">): Promise<string | undefined> {
    for (const hash of this.#acknowledged) {
      if (this.#executed.has(mapKey(hash))) continue;
      if (!(await calls.txStatus({ hash })).fate) return toHex(hash);
    }
    return undefined;
  }
}
