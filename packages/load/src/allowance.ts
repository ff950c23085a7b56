/** Bounds the transactions that are sent, and neither refused nor committed. Senders take turns. */
export class Allowance {
  private sentTxs = 0;
  private committedTxs = 0;
  /** At most one entry for each sender. */
  private readonly waiting: { count: number; grant(): void }[] = [];

  constructor(private limit: number) {}

  get inFlight(): number {
    return this.sentTxs - this.committedTxs;
  }

  take(count: number): Promise<void> {
    return new Promise((grant) => {
      this.waiting.push({ count, grant });
      this.admit();
    });
  }

  /** Counts one transaction that goes beside the limit, until the function returned is called. */
  takeBeside(): () => void {
    this.sentTxs++;
    this.limit++;
    return () => {
      this.limit--;
    };
  }

  refund(count: number): void {
    this.sentTxs -= count;
    this.admit();
  }

  setCommitted(total: number): void {
    this.committedTxs = total;
    // Blocks may hold others' transactions too, which must not add up to credit.
    this.sentTxs = Math.max(this.sentTxs, total);
    this.admit();
  }

  private admit(): void {
    for (let next = this.waiting[0]; next; next = this.waiting[0]) {
      if (this.inFlight + next.count > this.limit) return;
      this.sentTxs += next.count;
      this.waiting.shift();
      next.grant();
    }
  }
}
