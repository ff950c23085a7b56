import { broadcast, type Effect } from "../kit/index.ts";
import { type Certified, type Message, rankOf } from "./messages.ts";
import type { Verifier } from "./verifier.ts";

/** One height's locks. Each only rises. */
export class Locks {
  own: Certified | null = null;
  /** The highest of any status, for the leader to propose. */
  reported: Certified | null = null;
  #announcedRank = 0;

  constructor(
    private readonly height: number,
    private readonly verifier: Verifier,
    private readonly printed: string | undefined,
  ) {}

  /** Lines 25 and 39. */
  raise(lock: Certified | null): void {
    this.own = this.#higher(this.own, lock);
  }

  /** Lines 9 to 11. */
  report(lock: Certified | null): void {
    this.reported = this.#higher(this.reported, lock);
  }

  /** Lines 35 and 40. Links are reliable, so a lock is sent once, and never after a higher one. */
  announce(): Effect<Message>[] {
    if (rankOf(this.own) <= this.#announcedRank && this.printed !== "locked-echo") return [];
    this.#announcedRank = rankOf(this.own);
    return [broadcast({ kind: "locked", height: this.height, lock: this.own })];
  }

  #higher(held: Certified | null, lock: Certified | null): Certified | null {
    const isHigher = lock && rankOf(lock) > rankOf(held);
    return isHigher && this.verifier.isCertified("vote-1", lock) ? lock : held;
  }
}
