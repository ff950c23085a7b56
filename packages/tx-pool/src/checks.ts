import type { Checked } from "@quorate/proto/mempool";
import { CallError } from "@quorate/transport";
import { type Entry, NEVER_CHECKED } from "./entry.ts";
import type { Pool } from "./pool.ts";
import type { Replica } from "./replica.ts";
import type { Trial, Trials } from "./trials.ts";

/** Bounds how long a batch can keep a stream, and a Reap behind it, waiting. */
const MAX_BATCH_BYTES = 2 * 1024 * 1024;
/** After this many blocks in a row cut the work short, new transactions stop waiting for rechecks. */
const MAX_INTERRUPTIONS = 2;

/**
 * A lost batch does not show which transaction was at fault, if any. So each is then checked alone.
 * One that is lost again gets a last try, on a settled checker, which has had time for blocks too.
 */
const HANG_UPS_BEFORE_LAST_TRY = 2;

interface Batch {
  readonly entries: readonly Entry[];
  /** In a batch without entries. */
  readonly trials?: readonly Trial[];
  readonly isNew: boolean;
  readonly sentAtHeight: number;
}

/** Decides what one checker checks next. A change of checker starts a new one of these. */
export class Checks {
  /** The pending transactions that await a check at the checker's height, from `next` on. */
  private due: Entry[] = [];
  private next = 0;
  private batch: Batch | undefined;
  private lastWasNew = false;
  private isTrialsTurn = true;
  private checkedNewSinceCommit = false;
  private interruptions = 0;
  /** Set when a batch gave way to a Commit of which the mempool has not yet heard. */
  private awaitsCommit = false;

  constructor(
    readonly checker: Replica,
    private readonly pool: Pool,
    private readonly trials: Trials,
    private readonly recheck: boolean,
  ) {
    for (const entry of pool.pending.values()) {
      entry.standing = "unseen";
      entry.checkedHeight = NEVER_CHECKED;
      this.due.push(entry);
    }
  }

  /** The checker's Commit has reset its check state, so the rechecks start over. */
  restart(): void {
    const starved =
      this.pool.unchecked.size + this.trials.waiting.size > 0 && !this.checkedNewSinceCommit;
    this.interruptions = starved || this.firstDue() ? this.interruptions + 1 : 0;
    this.checkedNewSinceCommit = false;
    this.awaitsCommit = false;
    this.next = 0;
    this.due = [];
    for (const entry of this.pool.pending.values()) if (this.isDue(entry)) this.due.push(entry);
  }

  /** An announced Commit that never comes must not stop the checks for good. */
  tick(): void {
    this.awaitsCommit = false;
  }

  sendNext(cursor: number): void {
    const { checker, pool } = this;
    if (checker.isChecking || this.awaitsCommit) return;
    const first = this.firstDue();
    const relaxed = this.interruptions >= MAX_INTERRUPTIONS;
    // At any other height the pool lacks, or still has, transactions on which later ones depend.
    const canRecheck = first !== undefined && checker.height === cursor;
    const newOnesTurn = !first || (relaxed && !(canRecheck && this.lastWasNew));
    const atHeight = relaxed ? undefined : BigInt(checker.height);
    // Trials change the application's check state too, so they wait where new transactions do.
    const hasTrials = this.trials.waiting.size > 0;
    if (newOnesTurn && hasTrials && (this.isTrialsTurn || pool.unchecked.size === 0)) {
      this.isTrialsTurn = false;
      this.sendTrials(atHeight);
    } else if (newOnesTurn && pool.unchecked.size > 0) {
      this.isTrialsTurn = true;
      this.send(pool.unchecked.values(), true, atHeight);
    } else if (canRecheck) {
      this.send(this.dueLike(first), false, BigInt(checker.height));
    }
  }

  /** Returns the transactions that became pending. */
  apply({ results, height }: Checked, nowMs: number): Entry[] {
    const { batch, pool } = this;
    const admitted: Entry[] = [];
    // Without a batch, this answers one from the replica's earlier turn as checker.
    if (!batch) return admitted;
    this.batch = undefined;
    this.awaitsCommit = results.length === 0 && this.checker.height === batch.sentAtHeight;
    this.checkedNewSinceCommit ||= batch.isNew && results.length > 0;
    results.forEach((result, position) => {
      const trial = batch.trials?.[position];
      if (trial) this.trials.end(trial, result);
      const entry = batch.entries[position];
      if (!entry || entry.gone) return;
      entry.checkedHeight = height;
      entry.hangUps = 0;
      if (!batch.isNew) pool.review(entry, result, nowMs);
      else if (pool.admit(entry, result, nowMs)) {
        admitted.push(entry);
        if (this.isDue(entry)) this.due.push(entry);
      }
    });
    pool.history.trim();
    return admitted;
  }

  /** The checker has left. Returns the transaction that is banned for it, if one is. */
  abandon(): Entry | undefined {
    for (const trial of this.batch?.trials ?? []) {
      this.trials.end(trial, new CallError("unavailable", "the replica left during the check"));
    }
    for (const entry of this.batch?.entries ?? []) {
      if (entry.gone || ++entry.hangUps <= HANG_UPS_BEFORE_LAST_TRY) continue;
      this.pool.ban(entry);
      return entry;
    }
    return undefined;
  }

  private send(candidates: Iterable<Entry>, isNew: boolean, atHeight: bigint | undefined): void {
    const entries: Entry[] = [];
    let bytes = 0;
    for (const entry of candidates) {
      bytes += entry.tx.length;
      const goesAlone = entry.hangUps > 0;
      if (entries.length > 0 && (goesAlone || bytes > MAX_BATCH_BYTES)) break;
      if (entry.hangUps === HANG_UPS_BEFORE_LAST_TRY && !this.checker.isSettled) return;
      if (entries.push(entry) === this.checker.batchTxs || goesAlone) break;
    }
    this.batch = { entries, isNew, sentAtHeight: this.checker.height };
    this.lastWasNew = isNew;
    // An application with a mempool of its own takes in only what it checks as new.
    const recheck = entries[0]?.standing === "accepted";
    const [txs, keys] = [entries.map(({ tx }) => tx), entries.map(({ key }) => key)];
    this.checker.check({ txs, keys, recheck, atHeight });
  }

  private sendTrials(atHeight: bigint | undefined): void {
    const trials: Trial[] = [];
    let bytes = 0;
    for (const trial of this.trials.waiting) {
      bytes += trial.tx.length;
      if (trials.length > 0 && bytes > MAX_BATCH_BYTES) break;
      if (trials.push(trial) === this.checker.batchTxs) break;
    }
    this.batch = { entries: [], trials, isNew: true, sentAtHeight: this.checker.height };
    this.lastWasNew = true;
    this.checker.check({ txs: trials.map(({ tx }) => tx), keys: [], recheck: false, atHeight });
  }

  private isDue({ gone, checkedHeight, standing }: Entry): boolean {
    const wanted = this.recheck || standing !== "accepted";
    return wanted && !gone && checkedHeight < this.checker.height;
  }

  private firstDue(): Entry | undefined {
    for (let entry = this.due[this.next]; entry; entry = this.due[++this.next]) {
      if (this.isDue(entry)) return entry;
    }
    this.due.length = 0;
    this.next = 0;
    return undefined;
  }

  /** The due transactions from `first` on, for as long as they need the same type of check. */
  private *dueLike(first: Entry): Iterable<Entry> {
    for (let index = this.next; index < this.due.length; index++) {
      const entry = this.due[index];
      if (!entry || !this.isDue(entry)) continue;
      if ((entry.standing === "accepted") !== (first.standing === "accepted")) return;
      yield entry;
    }
  }
}
