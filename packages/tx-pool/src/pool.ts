import { hashKeys } from "@quorate/crypto";
import type { TxResult } from "@quorate/proto/abci";
import type { Committed, Limits, TxStatusReply } from "@quorate/proto/mempool";
import type { MempoolConfig } from "@quorate/runtime";
import { MAX_BLOCK_BYTES, txKey } from "@quorate/types";
import { BlockLoad } from "./block-load.ts";
import { type Entry, NOBODY, newEntry, ownBytes } from "./entry.ts";
import { History } from "./history.ts";
import type { Journal } from "./journal/journal.ts";
import {
  DUPLICATE,
  FLUSHED,
  failedCheck,
  HANG_UP,
  misfit,
  NO_DISK,
  type Refusal,
} from "./refusals.ts";
import { Room } from "./room.ts";
import type { Submission } from "./submissions.ts";
import { Views } from "./views.ts";

/** Marks the result that a replica makes of an Exception. Some servers hang up after sending one. */
const EXCEPTION_CODESPACE = "quorate";

interface Arrivals {
  readonly txs: readonly Uint8Array[];
  /** Empty unless a replica of the site has hashed them. */
  readonly keys: readonly string[];
  readonly reached: readonly string[];
}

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
      disk: 0,
      flushed: 0,
      check_tx: 0,
    },
  };
  private readonly views = new Views([this.unchecked, this.pending]);
  private readonly room: Room;
  private limits: Limits = { maxBytes: MAX_BLOCK_BYTES, maxGas: -1n };
  readonly history: History;

  /** Begins with what the journal holds, as far as the limits allow. */
  constructor(
    private readonly config: MempoolConfig,
    private readonly journal: Journal,
  ) {
    this.room = new Room(config, () => this.unchecked.size + this.pending.size);
    this.history = new History(config, journal);
    for (const { key, content: tx } of journal.kept()) {
      const refusal = this.room.refusalOf(tx, this.limits);
      if (refusal) {
        this.history.dropped(key, refusal.message);
        continue;
      }
      const entry = { ...newEntry(key, tx, NOBODY), isRestored: true };
      this.pending.set(key, entry);
      this.room.take(entry);
      this.pendingBytes += tx.length;
    }
  }

  fateOf(key: string): TxStatusReply["fate"] {
    const isHeld = this.pending.has(key) || this.unchecked.has(key);
    return isHeld ? { $case: "pending", value: true } : this.history.fateOf(key);
  }

  /** Queues what it can. With `waits`, the submission is answered once those are checked. */
  enqueue({ txs, keys, reached }: Arrivals, submission?: Submission, waits = false): void {
    const { unchecked, pending, room, limits } = this;
    const before = unchecked.size;
    const noDisk = submission && this.journal.isFailing ? NO_DISK : undefined;
    txs.forEach((tx, position) => {
      const refusal =
        noDisk ?? room.refusalOf(tx, limits) ?? (submission && room.refusalOfClients());
      const key = refusal ? "" : (keys[position] ?? txKey(tx));
      if (refusal || pending.has(key) || unchecked.has(key) || this.history.bars(key)) {
        const { reason, message } = refusal ?? DUPLICATE;
        this.totals.refused[reason]++;
        if (submission) submission.admissions[position] = { refusal: message, result: undefined };
        return;
      }
      const entry = newEntry(key, submission ? ownBytes(tx) : tx, reached);
      unchecked.set(key, entry);
      entry.isFromPeer = !submission;
      room.take(entry);
      if (waits) submission?.waitFor(entry, position);
      else if (submission) this.journal.keep(key, entry.tx);
    });
    if (!submission && txs[0] && unchecked.size > before) this.views.borrowed(txs[0]);
  }

  /** Promises the transaction to the client that waits for it, if one does. */
  acknowledge(entry: Entry, result?: TxResult): void {
    if (!entry.submission) return;
    this.journal.keep(entry.key, entry.tx);
    entry.submission.answer(entry, "", result);
  }

  /** Applies a transaction's first CheckTx result. True when it is now pending. */
  admit(entry: Entry, result: TxResult, nowMs: number): boolean {
    if (result.code !== 0) {
      this.totals.refused.check_tx++;
      this.dropInvalid(entry, failedCheck(result, true));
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
    this.acknowledge(entry, result);
    return true;
  }

  /** Applies a later CheckTx result. */
  review(entry: Entry, result: TxResult, nowMs: number): void {
    this.totals.rechecked++;
    if (result.code === 0) {
      entry.standing = "accepted";
      if (entry.isRestored) this.readmit(entry, result, nowMs);
    } else if (entry.standing === "unseen" && result.codespace !== EXCEPTION_CODESPACE) {
      // This instance may have checked it before the switch, and now take it for a replay. The next
      // Commit resets its check state, and the check after that one decides.
      entry.standing = "doubted";
    } else {
      this.totals.evicted++;
      this.dropInvalid(entry, failedCheck(result, false));
    }
  }

  /** Turns away an unchecked transaction. */
  refuse(entry: Entry, { reason, message }: Refusal): void {
    this.totals.refused[reason]++;
    this.remove(entry);
    if (reason !== "duplicate") this.history.dropped(entry.key, message);
    entry.submission?.answer(entry, message);
  }

  /** Drops a transaction that makes the application hang up, and remembers it against resending. */
  ban(entry: Entry): void {
    if (this.pending.has(entry.key)) this.evict(entry, HANG_UP.message);
    else this.refuse(entry, HANG_UP);
    this.history.bar(entry.key);
    this.history.trim();
  }

  flush(): void {
    for (const entry of this.pending.values()) this.evict(entry, FLUSHED.message);
    for (const entry of this.unchecked.values()) this.refuse(entry, FLUSHED);
    this.history.clearCache();
    this.history.trim();
  }

  /** Evicts what is pending, or only what came from the journal. */
  evictAll(why: string, onlyRestored: boolean): void {
    for (const entry of this.pending.values()) {
      if (entry.isRestored || !onlyRestored) this.evict(entry, why);
    }
  }

  /** Refills the cache from a block that was committed before the mempool started. */
  recall(block: Committed): void {
    const keys = hashKeys(block.txHashes);
    const failed = new Set(block.failed);
    for (const [position, key] of keys.entries()) {
      // It was accepted by a mempool that knew this block. A client's retry since then was not.
      if (this.journal.isKeptFromLastRun(key)) continue;
      // What the cache would not bar stays promised to its client.
      const mayReturn = failed.has(position) || this.config.cacheSize === 0;
      if (mayReturn && this.journal.isKept(key)) continue;
      this.history.committed(key, block.height, failed.has(position));
      const entry = this.pending.get(key) ?? this.unchecked.get(key);
      if (entry && this.history.bars(key)) this.refuse(entry, DUPLICATE);
    }
    this.history.blockEnded(keys.length);
  }

  /** Removes a block's transactions. True when it seems to have had room for the oldest one left. */
  commit(block: Committed): boolean {
    const keys = hashKeys(block.txHashes);
    const failed = new Set(block.failed);
    const load = new BlockLoad(this.limits);
    let unknown = 0;
    for (const [position, key] of keys.entries()) {
      this.history.committed(key, block.height, failed.has(position));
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
    this.history.blockEnded(keys.length);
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
      const refusal = misfit(entry.tx, entry.gas, limits);
      if (refusal) this.evict(entry, refusal.message);
    }
  }

  private readmit(entry: Entry, { gasWanted }: TxResult, nowMs: number): void {
    entry.isRestored = false;
    entry.gas = gasWanted;
    entry.admittedMs = nowMs;
    const refusal = misfit(entry.tx, gasWanted, this.limits);
    if (refusal) this.evict(entry, refusal.message);
  }

  private evict(entry: Entry, why: string): void {
    this.totals.evicted++;
    this.remove(entry);
    this.history.dropped(entry.key, why);
  }

  private dropInvalid(entry: Entry, why: string): void {
    this.remove(entry);
    this.history.dropped(entry.key, why);
    if (this.config.keepInvalidTxsInCache) this.history.bar(entry.key);
  }

  private remove(entry: Entry): void {
    entry.gone = true;
    entry.reached = NOBODY;
    this.room.release(entry);
    if (this.pending.delete(entry.key)) this.pendingBytes -= entry.tx.length;
    else this.unchecked.delete(entry.key);
  }
}
