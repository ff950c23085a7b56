import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "@quorate/runtime";
import { txKey } from "@quorate/types";
import type { Committed, NewChain, Pending, Refused } from "./new-chain.ts";

export type Outcome = Committed | Refused | Pending | { readonly status: "unsent" };

const UNSENT: Outcome = { status: "unsent" };
/** These bound what waits for a block, in this process and in the mempool. */
const MAX_WAITING_TXS = 1000;
const MAX_WAITING_BYTES = 16 * 1024 * 1024;
const POLL_MS = 100;

/** Sends one transaction at a time, so that the mempool has them in order. */
export class Offering {
  /** By `txKey`, in the file's order. */
  readonly outcomes = new Map<string, Outcome>();
  readonly #waiting = new Map<string, Uint8Array>();
  #waitingBytes = 0;
  #commits = 0;
  #progressedAt = 0;

  constructor(
    private readonly chain: NewChain,
    private readonly transactions: () => AsyncIterable<Uint8Array>,
    private readonly timeoutMs: number,
  ) {}

  /** Reads the file to its end, where a fault in it shows, and then the new chain so far. */
  async prepare(): Promise<void> {
    for await (const tx of this.transactions()) this.outcomes.set(txKey(tx), UNSENT);
    await this.#readBlocks();
  }

  /** A refused transaction may depend on a later one, so passes go on while any commits. */
  async run(): Promise<void> {
    for (let before = -1; before < this.#commits; ) {
      before = this.#commits;
      for await (const tx of this.transactions()) await this.#offer(tx);
      await this.#settle();
      // A transaction that the mempool no longer knows may have been committed just then.
      await this.#readBlocks();
    }
  }

  async #offer(tx: Uint8Array): Promise<void> {
    const key = txKey(tx);
    if (!this.outcomes.has(key)) throw new UserError("the file of transactions has changed");
    if (this.#waiting.size >= MAX_WAITING_TXS || this.#waitingBytes >= MAX_WAITING_BYTES) {
      await this.#settle();
    }
    this.#progressedAt = performance.now();
    while (this.outcomes.get(key)?.status !== "committed") {
      const outcome = await this.chain.send(tx);
      if (outcome.status !== "busy") this.#note(key, outcome, tx);
      if (outcome.status === "pending" || outcome.status === "committed") return;
      // Those before it may make it valid, or make room for it.
      if (this.#waiting.size > 0) await this.#settle();
      else if (outcome.status === "refused") return;
      else await this.#pause(outcome.reason);
    }
  }

  #note(key: string, outcome: Outcome, tx: Uint8Array): void {
    const known = this.outcomes.get(key);
    if (!known) return;
    // Someone may have sent one that failed again, and then its success counts.
    const succeeds = outcome.status === "committed" && outcome.code === 0;
    if (known.status === "committed" && (known.code === 0 || !succeeds)) return;
    this.outcomes.set(key, outcome);
    if (outcome.status === "committed") this.#commits++;
    if (outcome.status === "pending") {
      this.#waiting.set(key, tx);
      this.#waitingBytes += tx.length;
    } else if (this.#waiting.delete(key)) {
      this.#waitingBytes -= tx.length;
      this.#progressedAt = performance.now();
    }
  }

  async #readBlocks(): Promise<void> {
    for await (const [tx, outcome] of this.chain.newlyCommitted()) {
      this.#note(txKey(tx), outcome, tx);
    }
  }

  /** Waits until each transaction that was sent is committed or dropped. */
  async #settle(): Promise<void> {
    while (this.#waiting.size > 0) {
      await this.#pause(`${this.#waiting.size} transactions wait for a block`);
      for (const [key, tx] of this.#waiting) {
        const fate = await this.chain.fateOf(tx);
        if (fate?.status === "pending") break;
        this.#note(key, fate ?? { status: "refused", reason: "the mempool lost it" }, tx);
      }
    }
  }

  async #pause(hindrance: string): Promise<void> {
    if (performance.now() - this.#progressedAt > this.timeoutMs) {
      throw new UserError(`no progress for ${this.timeoutMs / 1000} s: ${hindrance}`);
    }
    await sleep(POLL_MS);
    await this.#readBlocks();
  }
}
