import type { Value } from "@quorate/consensus";
import type { Cancel, Clock } from "@quorate/runtime";
import type { BlockSlot } from "../height/block-slot.ts";
import type { Height } from "../height/height.ts";
import { MAX_WANTED_TXS, type Peer } from "./peer.ts";
import type { Peers } from "./peers.ts";
import type { RecentTxs } from "./recent-txs.ts";

/** A source must send this many parts within the patience, which is a megabyte a second at first. */
const PARTS_EXPECTED = 4;
const FIRST_PATIENCE_MS = 250;
const LONGEST_PATIENCE_MS = 4000;
/** What a sketch lacks is mostly on its way already, just behind it or on another link. */
const LATE_TXS_MS = 5;
/** A sketch's transactions prove nothing until the last, so they count in only this many waits. */
const TRUSTING_WAITS = 3;

interface Fetch {
  readonly asked: Set<Peer>;
  /** How many peers to ask at once. It doubles at each stall, so liars cannot delay for long. */
  width: number;
  patienceMs: number;
  waits: number;
  cancelTimer: Cancel | undefined;
  /** Set from the first sketch that lacks transactions. */
  cancelGrace?: Cancel;
  /** The peer that was asked for what its sketch lacks. */
  filler?: Peer | undefined;
}

function cancel({ cancelTimer, cancelGrace }: Fetch): void {
  cancelTimer?.();
  cancelGrace?.();
}

/**
 * Gets each needed block from one peer that offers it, as a sketch if it can. If that is slow, it
 * asks more peers, and for parts, of which each proves itself.
 */
export class Fetcher {
  readonly #fetches = new Map<BlockSlot, Fetch>();

  constructor(
    private readonly clock: Clock,
    private readonly recent: RecentTxs,
    private readonly onStall: () => void,
  ) {}

  update(height: Height, peers: Peers): void {
    const needed = [...height.slots].filter(([, slot]) => !slot.verdict);
    for (const [slot, fetch] of this.#fetches) {
      if (needed.some(([, candidate]) => candidate === slot)) continue;
      cancel(fetch);
      this.#fetches.delete(slot);
    }
    for (const [value, slot] of needed) this.#ask(height.chain.height, value, slot, peers);
  }

  stop(): void {
    for (const fetch of this.#fetches.values()) cancel(fetch);
    this.#fetches.clear();
  }

  #ask(height: number, value: Value, slot: BlockSlot, peers: Peers): void {
    const fetch = this.#fetches.get(slot) ?? {
      asked: new Set(),
      width: 1,
      patienceMs: FIRST_PATIENCE_MS,
      waits: 0,
      cancelTimer: undefined,
    };
    this.#fetches.set(slot, fetch);
    const { asked } = fetch;
    const sources = [...peers]
      .filter(({ offers }) => offers?.height === height && offers.blocks.has(value))
      .sort((a, b) => a.stalls - b.stalls);

    for (const peer of asked) if (!sources.includes(peer)) asked.delete(peer);
    // A push is trusted to arrive only until the first stall.
    for (const peer of sources)
      if (fetch.width === 1 && peer.offers?.blocks.get(value)) asked.add(peer);
    for (const peer of sources) {
      if (asked.size >= fetch.width) break;
      if (asked.has(peer)) continue;
      asked.add(peer);
      const sketch = fetch.width === 1 && slot.takesSketches && !this.recent.isEmpty;
      const want = { height, blockId: slot.id, missing: slot.missing(), sketch };
      peer.send({ $case: "want", value: want });
    }
    if (asked.size > 0 && !fetch.cancelTimer) this.#watch(slot, fetch);
    if (fetch.cancelGrace || !sources.some(({ rebuild }) => rebuild?.slot === slot)) return;
    fetch.cancelGrace = this.clock.after(LATE_TXS_MS, () => this.#fill(height, slot, fetch, peers));
  }

  /** Asks for the transactions that a sketch still lacks, or for the parts if they are too many. */
  #fill(height: number, slot: BlockSlot, fetch: Fetch, peers: Peers): void {
    const [peer] = [...peers]
      .filter(({ rebuild }) => rebuild?.slot === slot)
      .sort((a, b) => a.stalls - b.stalls);
    if (!peer?.rebuild || fetch.width > 1) return;
    fetch.filler = peer;
    const positions = peer.rebuild.ask(this.recent);
    const txs = positions.length <= MAX_WANTED_TXS;
    const missing = txs ? positions : slot.missing();
    peer.send({ $case: "want", value: { height, blockId: slot.id, missing, txs } });
  }

  /** In parts. A sketch's transactions count by their share of the block. */
  #progress(slot: BlockSlot, { filler, waits }: Fetch): number {
    if (filler?.rebuild?.slot !== slot || waits > TRUSTING_WAITS) return slot.partCount;
    return slot.partCount + filler.rebuild.shareGained(this.recent) * slot.id.parts.total;
  }

  #watch(slot: BlockSlot, fetch: Fetch): void {
    fetch.waits++;
    const [before, partsBefore] = [this.#progress(slot, fetch), slot.partCount];
    fetch.cancelTimer = this.clock.after(fetch.patienceMs, () => {
      fetch.cancelTimer = undefined;
      const gained = this.#progress(slot, fetch) - before;
      if (gained < PARTS_EXPECTED) {
        for (const peer of fetch.filler ? [fetch.filler] : fetch.asked) peer.stalls++;
        // It was not asked for parts, or it would have sent some.
        if (fetch.filler) fetch.asked.delete(fetch.filler);
        fetch.filler = undefined;
        fetch.width = 2 * Math.max(fetch.width, fetch.asked.size);
        fetch.patienceMs = Math.min(2 * fetch.patienceMs, LONGEST_PATIENCE_MS);
        // Parts that came before this node knew the block were dropped, so ask the same peers again.
        if (slot.partCount === partsBefore) fetch.asked.clear();
      }
      this.onStall();
    });
  }
}
