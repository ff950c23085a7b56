import type { Cancel, Clock } from "@quorate/runtime";

/** In `quorate node` consensus shares this thread, and waits this long for it. */
const SLICE_MS = 2;

export interface Worker {
  /** Does a little. A worker with more to do asks for another turn. */
  work(): void;
}

/** Lets subscriptions work in turn, and all other work run between slices. */
export class Turns {
  private readonly waiting = new Set<Worker>();
  private cancelSlice: Cancel | undefined;

  constructor(private readonly clock: Clock) {}

  ask(worker: Worker): void {
    this.waiting.add(worker);
    this.cancelSlice ??= this.clock.after(0, this.slice);
  }

  stop(): void {
    this.waiting.clear();
    this.cancelSlice?.();
  }

  private readonly slice = (): void => {
    const endMs = this.clock.elapsedMs() + SLICE_MS;
    for (const worker of this.waiting) {
      this.waiting.delete(worker);
      worker.work();
      if (this.clock.elapsedMs() >= endMs) break;
    }
    this.cancelSlice = this.waiting.size > 0 ? this.clock.after(0, this.slice) : undefined;
  };
}
