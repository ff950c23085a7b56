import { setImmediate as settle } from "node:timers/promises";
import type { Cancel, Clock } from "@quorate/runtime";

interface Timer {
  readonly dueMs: number;
  readonly callback: () => void;
}

const START_OF_2025_NS = 1_735_689_600_000_000_000n;

/** Time passes, and timers fire, only inside `advance`. */
export class ManualClock implements Clock {
  readonly #startNs: bigint;
  readonly #timers = new Set<Timer>();
  #elapsedMs = 0;

  constructor(startNs: bigint = START_OF_2025_NS) {
    this.#startNs = startNs;
  }

  get pendingTimers(): number {
    return this.#timers.size;
  }

  now(): bigint {
    return this.#startNs + BigInt(Math.round(this.#elapsedMs * 1e6));
  }

  elapsedMs(): number {
    return this.#elapsedMs;
  }

  after(delayMs: number, callback: () => void): Cancel {
    const timer = { dueMs: this.#elapsedMs + Math.max(delayMs, 0), callback };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  /** Fires what falls due, in order, and lets promises settle before and after each timer. */
  async advance(durationMs: number): Promise<void> {
    const endMs = this.#elapsedMs + durationMs;
    await settle();
    for (let timer = this.#firstDue(endMs); timer; timer = this.#firstDue(endMs)) {
      this.#timers.delete(timer);
      this.#elapsedMs = timer.dueMs;
      timer.callback();
      await settle();
    }
    this.#elapsedMs = Math.max(this.#elapsedMs, endMs);
  }

  #firstDue(endMs: number): Timer | undefined {
    let first: Timer | undefined;
    for (const timer of this.#timers) {
      if (timer.dueMs <= endMs && (first === undefined || timer.dueMs < first.dueMs)) first = timer;
    }
    return first;
  }
}
