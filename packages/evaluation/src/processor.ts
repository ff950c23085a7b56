import type { Cancel } from "@quorate/runtime";
import type { Scheduler } from "@quorate/simulator/devices";

/** What work costs a simulated node. docs/scale.md says where each figure comes from. */
export const COST_MS = {
  signatureCheck: 0.07,
  /** Sent or received. */
  message: 0.01,
  byte: 0.000_002,
  /** More for each byte on the consensus channel, whose many small fields are slow to code. */
  consensusByte: 0.000_01,
  /** For each CheckTx, and for each transaction executed. */
  tx: 0.02,
};

/** What all the processors of a run share. */
export interface Timeline {
  readonly scheduler: Scheduler;
  /** The one whose work is running. Every promise settles before the next one's starts. */
  running: Processor | undefined;
}

/** A node's one core. Work waits until what was charged before it has been paid for in time. */
export class Processor {
  busyMs = 0;
  #freeAtMs = 0;
  #waiting: (() => void)[] = [];

  constructor(private readonly timeline: Timeline) {}

  get nowMs(): number {
    return this.timeline.scheduler.nowMs;
  }

  /** When the work that is running will have been done. */
  get doneAtMs(): number {
    return Math.max(this.#freeAtMs, this.nowMs);
  }

  charge(costMs: number): void {
    this.busyMs += costMs;
    this.#freeAtMs = this.doneAtMs + costMs;
  }

  after(delayMs: number, work: () => void): Cancel {
    let isCancelled = false;
    const unlessCancelled = (): void => {
      if (!isCancelled) work();
    };
    const { scheduler } = this.timeline;
    const cancel = scheduler.after(delayMs, () => {
      if (this.#waiting.push(unlessCancelled) > 1) return;
      if (this.#freeAtMs <= this.nowMs) this.#runWaiting();
      else scheduler.after(this.#freeAtMs - this.nowMs, () => this.#runWaiting());
    });
    return () => {
      isCancelled = true;
      cancel();
    };
  }

  #runWaiting(): void {
    this.timeline.running = this;
    for (const work of this.#waiting.splice(0)) work();
  }
}
