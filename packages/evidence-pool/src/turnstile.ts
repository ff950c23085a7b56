import { type Clock, pause } from "@quorate/runtime";
import { CallError } from "@quorate/transport";
import { PAUSE_AFTER_FAILURE_MS } from "./inbox.ts";

/** Under a second's worth of forgeries. */
const MAX_WAITING = 32;

/** Lets strangers' evidence in one piece at a time, and pauses after each that fails. */
export class Turnstile {
  private waiting = 0;
  private free: Promise<unknown> = Promise.resolve();

  constructor(private readonly clock: Clock) {}

  async pass<Value>(examine: () => Promise<Value>): Promise<Value> {
    if (this.waiting >= MAX_WAITING) {
      throw new CallError("exhausted", `${MAX_WAITING} pieces wait already; try again later`);
    }
    this.waiting++;
    const verdict = this.free.then(examine);
    this.free = verdict
      .catch(() => pause(this.clock, PAUSE_AFTER_FAILURE_MS))
      .then(() => this.waiting--);
    return verdict;
  }
}
