import type { Clock } from "@quorate/runtime";

/** A token bucket. It may be overdrawn, so that no single item is too large for it. */
export class Budget {
  private balance: number;
  private updatedMs: number;

  constructor(
    private readonly perSecond: number,
    private readonly burst: number,
    private readonly clock: Clock,
  ) {
    this.balance = burst;
    this.updatedMs = clock.elapsedMs();
  }

  spend(amount: number): void {
    this.refill();
    this.balance -= amount;
  }

  /** How long until no more than `overdraft` is owed. Zero if that is so now. */
  waitMs(overdraft = 0): number {
    this.refill();
    return Math.max(0, Math.ceil(((-overdraft - this.balance) * 1000) / this.perSecond));
  }

  private refill(): void {
    const nowMs = this.clock.elapsedMs();
    const earned = ((nowMs - this.updatedMs) * this.perSecond) / 1000;
    this.balance = Math.min(this.burst, this.balance + earned);
    this.updatedMs = nowMs;
  }
}
