import type { Check, Checked, Hello, Pending, ToReplica } from "@quorate/proto/mempool";
import { CallError, type Stream } from "@quorate/transport";

/** Waits are counted in ticks, so that a mempool that was frozen does not blame its replicas. */
export const TICK_MS = 500;
/** Two seconds: many times a healthy batch or a block's delay between a site's replicas. */
export const PATIENCE_TICKS = 4;
/** A replica that stalled is passed over for five seconds more: each switch rechecks the pool. */
const PROBATION_TICKS = 10;

/** Large enough that one batch at a time keeps a fast application busy. */
const MAX_BATCH_TXS = 2048;
const FIRST_BATCH_TXS = 256;

/** One attached validator or sentry, and how well it keeps up. */
export class Replica {
  readonly isValidator: boolean;
  /** The height that its application has committed, as far as it has said. */
  height: number;
  /** Shrinks for a slow application, so that its batches are not taken for stalls. */
  batchTxs = FIRST_BATCH_TXS;
  private attachedTicks = 0;
  private outstanding: { readonly txCount: number; ticks: number } | undefined;
  private laggingTicks: number;
  private probationTicks = 0;
  private congested = false;
  private heldNotice: Pending | undefined;

  constructor(
    private readonly stream: Stream<ToReplica>,
    hello: Hello,
    cursor: number,
  ) {
    this.isValidator = hello.validator;
    this.height = hello.height;
    this.laggingTicks = hello.height < cursor ? PATIENCE_TICKS + 1 : 0;
  }

  get isChecking(): boolean {
    return this.outstanding !== undefined;
  }

  /** False for one whose application may still be going down by itself after each start. */
  get isSettled(): boolean {
    return this.attachedTicks >= PATIENCE_TICKS;
  }

  /** The highest makes the best checker. Zero for one that lags or stalls. */
  get rank(): number {
    if (this.laggingTicks > PATIENCE_TICKS || this.probationTicks > 0) return 0;
    return this.isValidator ? 2 : 1;
  }

  tick(cursor: number): void {
    this.attachedTicks++;
    if (this.height < cursor) this.laggingTicks++;
    if (this.outstanding && ++this.outstanding.ticks > PATIENCE_TICKS) {
      this.probationTicks = PROBATION_TICKS;
    } else if (this.probationTicks > 0) {
      this.probationTicks--;
    }
  }

  committed(height: number, cursor: number): void {
    this.height = Math.max(this.height, height);
    if (this.height >= cursor) this.laggingTicks = 0;
  }

  check(check: Check): void {
    this.outstanding = { txCount: check.txs.length, ticks: 0 };
    this.send({ $case: "check", value: check });
  }

  checked({ results }: Checked): void {
    const { outstanding } = this;
    if (!outstanding || results.length > outstanding.txCount) {
      throw new CallError("invalid", "the replica sent results that nobody asked for");
    }
    this.outstanding = undefined;
    if (outstanding.ticks > 1) this.batchTxs = Math.ceil(this.batchTxs / 2);
    else if (results.length === this.batchTxs) {
      this.batchTxs = Math.min(this.batchTxs * 2, MAX_BATCH_TXS);
    }
  }

  /** While the stream is congested only the latest notice is kept. */
  notify(pending: Pending): void {
    if (!this.isValidator) return;
    if (this.congested) this.heldNotice = pending;
    else this.send({ $case: "pending", value: pending });
  }

  drained(): void {
    const { heldNotice } = this;
    this.congested = false;
    this.heldNotice = undefined;
    if (heldNotice) this.notify(heldNotice);
  }

  send(sum: ToReplica["sum"]): void {
    if (!this.stream.send({ sum })) this.congested = true;
  }
}
