import type { Clock } from "@quorate/runtime";
import { BATCH_BYTES, type Bus, topics } from "@quorate/transport";
import { txBytesInBlock } from "@quorate/types";
import { type Entry, NOBODY } from "./entry.ts";
import type { Pool } from "./pool.ts";

/** Several blocks of an idle chain: by then some proposer should have had the transaction. */
const OVERDUE_MS = 5000;
/** With the limit on bytes, what one tick may announce again. */
const MAX_REPEATS_PER_TICK = 1024;

/** A peer writes the list. Leaving names out costs only copies. */
const MAX_REACHED = 128;
const NODE_ID = /^[0-9a-zA-Z._-]{1,64}$/;
const ID_FRAMING_BYTES = 2;

export function boundedReached(reached: readonly string[]): readonly string[] {
  return reached.slice(0, MAX_REACHED).filter((id) => NODE_ID.test(id));
}

/** Hands accepted transactions to the site's replicas, and again if they seem to have been lost. */
export class Gossip {
  repeated = 0;
  /** The keys that the present round of repeats has still to announce, oldest last. */
  private overdue: string[] = [];
  private quietUntilMs = 0;

  constructor(
    private readonly pool: Pool,
    private readonly bus: Bus,
    private readonly clock: Clock,
  ) {}

  /** Keeps the order. A transaction above the size of a batch travels alone. */
  announce(entries: readonly Entry[]): void {
    let txs: Entry[] = [];
    let reached = NOBODY;
    let bytes = 0;
    for (const entry of entries) {
      const txBytes = txBytesInBlock(entry.tx);
      if (entry.reached !== reached || bytes + txBytes > BATCH_BYTES) {
        this.publish(txs, reached);
        txs = [];
        reached = entry.reached;
        bytes = reached.reduce((sum, id) => sum + id.length + ID_FRAMING_BYTES, 0);
      }
      txs.push(entry);
      bytes += txBytes;
    }
    this.publish(txs, reached);
  }

  /** Behind full blocks, a long wait is no sign of loss. */
  blockWasFull(): void {
    this.overdue = [];
    this.quietUntilMs = this.clock.elapsedMs() + OVERDUE_MS;
  }

  /** Announces at most one batch. */
  tick(): void {
    const nowMs = this.clock.elapsedMs();
    if (this.overdue.length === 0 && nowMs >= this.quietUntilMs) this.findOverdue(nowMs);
    if (this.overdue.length === 0) return;
    this.quietUntilMs = nowMs + OVERDUE_MS;
    const txs: Entry[] = [];
    let bytes = 0;
    while (this.overdue.length > 0 && txs.length < MAX_REPEATS_PER_TICK) {
      const entry = this.pool.pending.get(this.overdue.at(-1) ?? "");
      if (entry) {
        bytes += txBytesInBlock(entry.tx);
        if (txs.length > 0 && bytes > BATCH_BYTES) break;
        txs.push(entry);
      }
      this.overdue.pop();
    }
    this.repeated += txs.length;
    this.publish(txs, NOBODY);
  }

  private findOverdue(nowMs: number): void {
    for (const { key, admittedMs, isRestored } of this.pool.pending.values()) {
      if (isRestored || nowMs - admittedMs < OVERDUE_MS) break;
      this.overdue.push(key);
    }
    this.overdue.reverse();
  }

  private publish(entries: readonly Entry[], reached: readonly string[]): void {
    if (entries.length === 0) return;
    const [txs, keys] = [entries.map(({ tx }) => tx), entries.map(({ key }) => key)];
    this.bus.publish(topics.txsAccepted, { txs, keys, reached: [...reached] });
  }
}
