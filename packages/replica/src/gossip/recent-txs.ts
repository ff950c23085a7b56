import { hashKeys } from "@quorate/crypto";

/** A transaction stays until at least this much has come after it: more than a default pool holds. */
const GENERATION_BYTES = 32 * 1024 * 1024;
/** Roughly a key, a view and a map entry. */
const ENTRY_BYTES = 200;

/**
 * The uncommitted transactions that this replica has lately seen, valid or not, by `txKey`. A
 * proposal's block is rebuilt from them. One that is missing costs only a question to a peer.
 */
export class RecentTxs {
  #young = new Map<string, Uint8Array>();
  #old = new Map<string, Uint8Array>();
  /** Never falls while the generation lasts: one view that is left keeps its whole buffer alive. */
  #youngBytes = 0;

  constructor(private readonly gained: () => void) {}

  get isEmpty(): boolean {
    return this.#young.size + this.#old.size === 0;
  }

  get(key: string): Uint8Array | undefined {
    return this.#young.get(key) ?? this.#old.get(key);
  }

  add(keys: readonly string[], txs: readonly Uint8Array[]): void {
    if (this.#youngBytes > GENERATION_BYTES) {
      this.#old = this.#young;
      this.#young = new Map();
      this.#youngBytes = 0;
    }
    let charged: ArrayBufferLike | undefined;
    keys.forEach((key, index) => {
      const tx = txs[index];
      if (!tx || this.#young.has(key)) return;
      this.#young.set(key, tx);
      const { buffer } = tx;
      this.#youngBytes += ENTRY_BYTES + (buffer === charged ? 0 : buffer.byteLength);
      charged = buffer;
    });
    if (charged) this.gained();
  }

  /** Takes the hashes of a committed block, end to end. */
  forget(txHashes: Uint8Array): void {
    if (this.isEmpty) return;
    for (const key of hashKeys(txHashes)) {
      this.#young.delete(key);
      if (this.#old.size > 0) this.#old.delete(key);
    }
  }
}
