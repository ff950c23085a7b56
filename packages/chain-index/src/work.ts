import { type Clock, pause } from "@quorate/runtime";

/** A long job that can pause at each yield, where it says how many entries it has just read. */
export type Work<Result = void> = Generator<number, Result, void>;

/** A read that the index declines, for a reason that its client should be told. */
export class Refusal extends Error {}

/** The process may also be voting, and a vote waits one slice for each job that is running. */
const SLICE_MS = 2;
const LONGEST_SLICE_MS = 25;

/** Shares the event loop between one job and everything else. */
export class Pacer {
  private sliceEndsMs: number;

  /**
   * `check` is given the cost of each step, and ends the job by throwing. A job that must keep up in
   * a busy process names a `share`: its slices grow to that part of the time that it had to wait.
   */
  constructor(
    private readonly clock: Clock,
    readonly check: (cost: number) => void,
    private readonly share = 0,
  ) {
    this.sliceEndsMs = clock.elapsedMs() + SLICE_MS;
  }

  async run<Result>(work: Work<Result>): Promise<Result> {
    for (this.check(0); ; ) {
      const step = work.next();
      if (step.done) return step.value;
      if (this.clock.elapsedMs() >= this.sliceEndsMs) await this.giveWay();
      this.check(step.value);
    }
  }

  private async giveWay(): Promise<void> {
    const pausedMs = this.clock.elapsedMs();
    await pause(this.clock, 0);
    const nowMs = this.clock.elapsedMs();
    const earnedMs = Math.min(this.share * (nowMs - pausedMs), LONGEST_SLICE_MS);
    this.sliceEndsMs = nowMs + Math.max(SLICE_MS, earnedMs);
  }
}
