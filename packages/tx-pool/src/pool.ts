import { HASH_BYTES, mapKey } from "@quorate/crypto";
import type { TxResult } from "@quorate/proto/abci";
import type { Committed, Limits } from "@quorate/proto/mempool";
import type { MempoolConfig } from "@quorate/runtime";
import { MAX_BLOCK_BYTES, txHash } from "@quorate/types";
import { BlockLoad } from "./block-load.ts";
import { type Entry, NOBODY, newEntry } from "./entry.ts";
import { RecentKeys } from "./recent-keys.ts";
import { DUPLICATE, HANG_UP, misfit, poolFull, type Refusal, tooLarge } from "./refusals.ts";
import type { Submission } from "./submissions.ts";

/** Marks the result that a replica makes of an Exception. Some servers hang up after sending one. */
const EXCEPTION_CODESPACE = "quorate";

/** The transactions themselves, and the rules by which they come and go. */
export class Pool {
  /** Both in order of arrival. Together they keep to the limits; what exceeds them is refused. */
  readonly unchecked = new Map<string, Entry>();
  readonly pending = new Map<string, Entry>();
  pendingBytes = 0;
  readonly totals = {
    admitted: 0,
    rechecked: 0,
    evicted: 0,
    refused: {
      duplicate: 0,
      full: 0,
      too_large: 0,
      gas: 0,
      no_replica: 0,
      hang_up: 0,
      check_tx: 0,
    },
  };
  private heldBytes = 0;
  private limits: Limits = { maxBytes: MAX_BLOCK_BYTES, maxGas: -1n };
  /** Only what has left the pool, so that no flood can make it forget what is pending. */
  private readonly cache: RecentKeys;
  /** The cache outgrows its size to hold the last two blocks, which gossip may still bring. */
  private recentBlockTxs: readonly [number, number] = [0, 0];

  constructor(private readonly config: MempoolConfig) {
    this.cache = new RecentKeys(config.cacheSize);
  }

  /** Queues what it can. With `waits`, the submission is answered once those are checked. */
  enqueue(
    txs: readonly Uint8Array[],
    reached: readonly string[],
    submission?: Submission,
    waits = false,
  ): void {
    const { config, unchecked, pending } = this;
    let full: Refusal | undefined;
    txs.forEach((tx, position) => {
      const count = unchecked.size + pending.size;
      let refusal =
        tx.length > config.maxTxBytes ? tooLarge(tx, config) : misfit(tx, 0n, this.limits);
      if (!refusal && (count >= config.size || this.heldBytes + tx.length > config.maxTxsBytes)) {
        full ??= poolFull(count, this.heldBytes, config);
        refusal = full;
      }
      const key = refusal ? "" : mapKey(txHash(tx));
      if (refusal || pending.has(key) || unchecked.has(key) || this.cache.has(key)) {
        const { reason, message } = refusal ?? DUPLICATE;
        this.totals.refused[reason]++;
        if (submission) submission.admissions[position] = { refusal: message, result: undefined };
        return;
      }
      const entry = newEntry(key, tx, reached);
      unchecked.set(key, entry);
      this.heldBytes += tx.length;
      if (waits) submission?.waitFor(entry, position);
    });
  }

  /** Applies a transaction's first CheckTx result. True when it is now pending. */
  admit(entry: Entry, result: TxResult, nowMs: number): boolean {
    if (result.code !== 0) {
      this.totals.refused.check_tx++;
      this.dropInvalid(entry);
      entry.submission?.answer(entry, "", result);
      return false;
    }
    const refusal = misfit(entry.tx, result.gasWanted, this.limits);
    if (refusal) {
      this.refuse(entry, refusal);
      return false;
    }
    entry.gas = result.gasWanted;
    entry.standing = "accepted";
    entry.admittedMs = nowMs;
    this.unchecked.delete(entry.key);
    this.pending.set(entry.key, entry);
    this.pendingBytes += entry.tx.length;
    this.totals.admitted++;
    entry.submission?.answer(entry, "", result);
    return true;
  }

  /** Applies a later CheckTx result. */
  review(entry: Entry, result: TxResult): void {
    this.totals.rechecked++;
    if (result.code === 0) {
      entry.standing = "accepted";
    } else if (entry.standing === "unseen" && result.codespace !== EXCEPTION_CODESPACE) {
      // This instance may have checked it before the switch, and now take it for a replay. The next
      // Commit resets its check state, and the check after that one decides.
      entry.standing = "doubted";
    } else {
      this.totals.evicted++;
      this.dropInvalid(entry);
    }
  }

  /** Turns away an unchecked transaction. */
  refuse(entry: Entry, { reason, message }: Refusal): void {
    this.totals.refused[reason]++;
    this.remove(entry);
    entry.submission?.answer(entry, message);
  }

  /** Drops a transaction that makes the application hang up, and remembers it against resending. */
  ban(entry: Entry): void {
    if (this.pending.has(entry.key)) {
      this.totals.evicted++;
      this.remove(entry);
    } else {
      this.refuse(entry, HANG_UP);
    }
    this.cache.add(entry.key);
    this.trimCache();
  }

  /** Removes a block's transactions. True when it seems to have had room for the oldest one left. */
  commit({ txHashes, failed }: Committed): boolean {
    const count = txHashes.length / HASH_BYTES;
    const forgotten = new Set(this.config.keepInvalidTxsInCache ? [] : failed);
    const load = new BlockLoad(this.limits);
    let unknown = 0;
    for (let position = 0; position < count; position++) {
      const key = mapKey(txHashes.subarray(position * HASH_BYTES, (position + 1) * HASH_BYTES));
      // A failed replay must not erase the memory of the transaction's earlier success.
      if (!forgotten.has(position)) this.cache.add(key);
      const entry = this.pending.get(key);
      if (entry) {
        load.add(entry);
        this.remove(entry);
      } else {
        unknown++;
        const queued = this.unchecked.get(key);
        if (queued) this.refuse(queued, DUPLICATE);
      }
    }
    if (count > 0) this.recentBlockTxs = [this.recentBlockTxs[1], count];
    this.trimCache();
    const [oldest] = this.pending.values();
    // The oldest also stands in for those of the block that this pool never weighed.
    for (let added = 0; oldest && added <= unknown; added++) load.add(oldest);
    return load.fits;
  }

  /** Evicts what no longer fits a block: it would hold up everything behind it. */
  setLimits(limits: Limits): void {
    if (limits.maxBytes === this.limits.maxBytes && limits.maxGas === this.limits.maxGas) return;
    this.limits = limits;
    for (const entry of this.pending.values()) {
      if (!misfit(entry.tx, entry.gas, limits)) continue;
      this.totals.evicted++;
      this.remove(entry);
    }
  }

  /** Stops at the first that does not fit, since later ones may depend on it. */
  reap(limits: Limits): Uint8Array[] {
    const txs: Uint8Array[] = [];
    const load = new BlockLoad(limits);
    for (const entry of this.pending.values()) {
      load.add(entry);
      if (!load.fits) break;
      txs.push(entry.tx);
    }
    return txs;
  }

  trimCache(): void {
    this.cache.trim(this.recentBlockTxs[0] + this.recentBlockTxs[1]);
  }

  private dropInvalid(entry: Entry): void {
    this.remove(entry);
    if (this.config.keepInvalidTxsInCache) this.cache.add(entry.key);
  }

  private remove(entry: Entry): void {
    entry.gone = true;
    entry.reached = NOBODY;
    this.heldBytes -= entry.tx.length;
    if (this.pending.delete(entry.key)) this.pendingBytes -= entry.tx.length;
    else this.unchecked.delete(entry.key);
  }
}
