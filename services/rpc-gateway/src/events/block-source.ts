import type { EventName, SharedEvent } from "@quorate/rpc";
import type { Borrower, Loan, Shelf } from "./shelf.ts";
import type { Reader, Source } from "./source.ts";
import type { Tip } from "./tip.ts";

/** Walks the chain's events. Past and new blocks are read alike, so no seam can lose one. */
export class BlockSource implements Source, Borrower {
  private loan: Loan | undefined;
  private run = 0;
  private index = 0;
  private readonly stopListening: () => void;

  constructor(
    /** Zero for the chain's first block, whose height is not yet known. */
    private height: number,
    private readonly names: ReadonlySet<EventName>,
    private readonly reader: Reader,
    private readonly tip: Tip,
    private readonly shelf: Shelf,
  ) {
    this.stopListening = tip.listen(() => reader.wake());
  }

  next(): SharedEvent | undefined {
    this.height ||= this.tip.earliest;
    if (this.height === 0 || this.height > this.tip.latest) return undefined;
    this.loan ??= this.shelf.borrow(this.height, this);
    const { events, failure } = this.loan;
    if (failure !== undefined) throw new Error(failure);
    if (!events) return undefined;
    for (let run = events.runs[this.run]; run; run = events.runs[++this.run]) {
      if (this.index < run.length && this.names.has(run.name)) return run.at(this.index++);
      this.index = 0;
    }
    this.giveBack();
    this.height++;
    this.run = 0;
    if (this.height <= this.tip.latest) this.reader.wake();
    return undefined;
  }

  close(): void {
    this.stopListening();
    this.giveBack();
    if (!this.tip.hasListeners) this.shelf.dropIdle();
  }

  arrived(): void {
    this.reader.wake();
  }

  recalled(): void {
    this.loan = undefined;
    this.reader.letGo();
  }

  private giveBack(): void {
    if (this.loan) this.shelf.giveBack(this.loan, this);
    this.loan = undefined;
  }
}
