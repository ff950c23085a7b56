import { copyBytes } from "@quorate/crypto";
import type { TxResult } from "@quorate/proto/abci";
import type { AppConnection } from "@quorate/replica";
import { RpcError } from "@quorate/rpc";
import type { MempoolConfig } from "@quorate/runtime";
import { txKey } from "@quorate/types";
import { MAX_TX_BYTES } from "./payload.ts";
import type { BakerStore } from "./store.ts";

/** The transactions that wait for a level, oldest first. They are in memory only. */
export class Pool {
  readonly #txs = new Map<string, Uint8Array>();
  #bytes = 0;

  constructor(
    private readonly config: MempoolConfig,
    private readonly app: AppConnection,
    private readonly store: BakerStore,
  ) {}

  /** Those that no level has, not even one that the application has yet to execute. */
  *pending(): Iterable<Uint8Array> {
    for (const tx of this.#txs.values()) if (this.store.levelOf(tx) === undefined) yield tx;
  }

  /** Gives CheckTx's answer, or throws an `RpcError` that says why the pool refuses. */
  async admit(tx: Uint8Array): Promise<TxResult> {
    this.#requireRoom(tx);
    const result = await this.#check(tx);
    // Others may have come in, or a level been decided, during the check.
    this.#requireRoom(tx);
    if (result.code === 0 && !this.#txs.has(txKey(tx))) {
      this.#txs.set(txKey(tx), copyBytes(tx));
      this.#bytes += tx.length;
    }
    return result;
  }

  remove(tx: Uint8Array): void {
    if (this.#txs.delete(txKey(tx))) this.#bytes -= tx.length;
  }

  async #check(tx: Uint8Array): Promise<TxResult> {
    for (;;) {
      // There is no result if a Commit came first.
      const [result] = (await this.app.check({ txs: [tx], recheck: false })).results;
      if (result) return result;
    }
  }

  #requireRoom(tx: Uint8Array): void {
    const { size, maxTxsBytes, maxTxBytes } = this.config;
    const most = Math.min(maxTxBytes, MAX_TX_BYTES);
    if (tx.length > most) {
      throw new RpcError(`tx too large: it has ${tx.length} bytes, and the limit is ${most}`);
    }
    const level = this.store.levelOf(tx);
    if (level !== undefined) throw new RpcError(`tx was already committed at height ${level}`);
    const isFull = this.#txs.size >= size || this.#bytes + tx.length > maxTxsBytes;
    if (isFull && !this.#txs.has(txKey(tx))) {
      throw new RpcError(`mempool is full: ${this.#txs.size} txs of ${this.#bytes} bytes wait`);
    }
  }
}
