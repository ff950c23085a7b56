import type { Clock } from "@quorate/runtime";

const REPORT_EVERY_MS = 5000;

/** Follows a count on its way to a total, and tells the time left at its pace so far. */
export class Progress {
  readonly #startMs: number;
  #reportedMs: number;

  constructor(
    private readonly clock: Clock,
    private readonly start: number,
  ) {
    this.#startMs = clock.elapsedMs();
    this.#reportedMs = this.#startMs;
  }

  /** Undefined until the count has moved. */
  secondsLeft(done: number, total: number): number | undefined {
    if (done <= this.start) return undefined;
    const msEach = (this.clock.elapsedMs() - this.#startMs) / (done - this.start);
    return Math.ceil((Math.max(0, total - done) * msEach) / 1000);
  }

  /** Such as "120 of 900, about 12 s left". */
  describe(done: number, total: number): string {
    const seconds = this.secondsLeft(done, total);
    if (seconds === undefined) return `${done} of ${total}`;
    const left = seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
    return `${done} of ${total}, about ${left} left`;
  }

  /** True at most once in each interval. */
  takeTurnToReport(): boolean {
    if (this.clock.elapsedMs() - this.#reportedMs < REPORT_EVERY_MS) return false;
    this.#reportedMs = this.clock.elapsedMs();
    return true;
  }
}
