import { type Cancel, type Clock, messageOf } from "@quorate/runtime";
import { CallError } from "@quorate/transport";
import type { Chain } from "../upstream.ts";
import { type BlockEvents, storedEvents } from "./block-events.ts";
import type { Tip } from "./tip.ts";

/** The latest blocks stay after their last reader, for subscribers that are a little behind. */
const MAX_IDLE = { blocks: 32, bytes: 48 * 1024 * 1024 };
/** Beyond this, the blocks that have been held the longest are recalled. */
const MAX_HELD_BYTES = 192 * 1024 * 1024;
/** Reads of past blocks take turns. That of the latest never waits for them. */
const MAX_PAST_READS = 2;
const RETRY_MS = 250;
const PASSING_FAULTS: ReadonlySet<string> = new Set(["unavailable", "deadline", "not-found"]);

export interface Borrower {
  /** The block has come, or its `failure` is set. */
  arrived(): void;
  /** The borrower must let go of the block, and of every message made from it. */
  recalled(): void;
}

export interface Loan {
  readonly height: number;
  readonly events: BlockEvents | undefined;
  readonly failure: string | undefined;
}

interface Entry extends Loan {
  events: BlockEvents | undefined;
  failure: string | undefined;
  readonly borrowers: Set<Borrower>;
  cancelRetry?: Cancel;
}

export function notKept(height: number, earliest: number): string {
  return `height ${height} is not available, lowest height is ${earliest}`;
}

/** The blocks that subscribers are reading. Each is fetched and decoded once for all of them. */
export class Shelf {
  /** In the order in which they were first asked for. */
  private readonly entries = new Map<number, Entry>();
  private readonly idle = new Set<Entry>();
  private readonly unread = new Set<Entry>();
  private pastReads = 0;
  private heldBytes = 0;

  constructor(
    private readonly chain: Chain,
    private readonly tip: Tip,
    private readonly clock: Clock,
  ) {}

  borrow(height: number, borrower: Borrower): Loan {
    const known = this.entries.get(height);
    const entry = known ?? { height, events: undefined, failure: undefined, borrowers: new Set() };
    entry.borrowers.add(borrower);
    this.idle.delete(entry);
    this.entries.set(height, entry);
    if (!known) this.request(entry);
    return entry;
  }

  giveBack({ height }: Loan, borrower: Borrower): void {
    const entry = this.entries.get(height);
    if (!entry?.borrowers.delete(borrower) || entry.borrowers.size > 0) return;
    if (entry.events) this.idle.add(entry);
    else this.drop(entry);
    let bytes = 0;
    for (const [rank, kept] of [...this.idle].sort((a, b) => b.height - a.height).entries()) {
      bytes += kept.events?.estimatedBytes ?? 0;
      if (rank >= MAX_IDLE.blocks || (rank > 0 && bytes > MAX_IDLE.bytes)) this.drop(kept);
    }
  }

  dropIdle(): void {
    for (const entry of this.idle) this.drop(entry);
  }

  private drop(entry: Entry): void {
    this.entries.delete(entry.height);
    this.idle.delete(entry);
    this.unread.delete(entry);
    this.heldBytes -= entry.events?.estimatedBytes ?? 0;
    entry.events = undefined;
    entry.cancelRetry?.();
  }

  private request(entry: Entry): void {
    if (entry.height >= this.tip.latest - 1) return void this.read(entry);
    this.unread.add(entry);
    void this.readPast();
  }

  private async readPast(): Promise<void> {
    if (this.pastReads >= MAX_PAST_READS) return;
    this.pastReads++;
    for (const entry of this.unread) {
      this.unread.delete(entry);
      await this.read(entry);
    }
    this.pastReads--;
  }

  private async read(entry: Entry): Promise<void> {
    const { height } = entry;
    const { chain, tip } = this;
    try {
      const replies = await Promise.all([chain.block({ height }), chain.results({ height })]);
      if (this.entries.get(height) !== entry) return;
      entry.events = storedEvents(...replies);
      this.heldBytes += entry.events.estimatedBytes;
      this.makeRoomFor(entry);
    } catch (error) {
      if (this.entries.get(height) !== entry) return;
      const isGone = height < tip.earliest;
      if (!isGone && error instanceof CallError && PASSING_FAULTS.has(error.code)) {
        entry.cancelRetry = this.clock.after(RETRY_MS, () => this.request(entry));
        return;
      }
      entry.failure = isGone ? notKept(height, tip.earliest) : messageOf(error);
    }
    for (const borrower of entry.borrowers) borrower.arrived();
  }

  private makeRoomFor(newcomer: Entry): void {
    if (this.heldBytes > MAX_HELD_BYTES) this.dropIdle();
    for (const entry of this.entries.values()) {
      if (this.heldBytes <= MAX_HELD_BYTES) return;
      if (entry === newcomer || !entry.events || entry.height === this.tip.latest) continue;
      this.drop(entry);
      for (const borrower of entry.borrowers) borrower.recalled();
    }
  }
}
