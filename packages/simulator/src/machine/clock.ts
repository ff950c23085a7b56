import type { Cancel, Clock } from "@quorate/runtime";
import { START_TIME } from "../keys.ts";
import type { Scheduler } from "../scheduler.ts";

/** One machine's clock. It may run fast or slow, and its date may be off and may jump. */
export class MachineClock {
  offsetMs = 0;

  constructor(
    private readonly scheduler: Pick<Scheduler, "nowMs" | "after">,
    /** Its milliseconds in a true one. */
    private readonly rate: number,
  ) {}

  /** The clock as one process sees it. Its timers end with the process. */
  forProcess(process: { readonly alive: boolean }): Clock {
    const { scheduler, rate } = this;
    const elapsedMs = (): number => scheduler.nowMs * rate;
    return {
      elapsedMs,
      now: () => START_TIME + BigInt(Math.round((elapsedMs() + this.offsetMs) * 1e6)),
      after: (delayMs, callback): Cancel =>
        scheduler.after(delayMs / rate, () => {
          if (process.alive) callback();
        }),
    };
  }
}
