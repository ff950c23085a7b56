import type { Value } from "@quorate/consensus";
import type { Cancel, Clock } from "@quorate/runtime";
import type { BlockSlot } from "../height/block-slot.ts";
import type { Height } from "../height/height.ts";
import type { Peer } from "./peer.ts";

/** A source must send this many parts within the patience, which is a megabyte a second at first. */
const PARTS_EXPECTED = 4;
const FIRST_PATIENCE_MS = 250;
const LONGEST_PATIENCE_MS = 4000;

interface Fetch {
  readonly asked: Set<Peer>;
  /** How many peers to ask at once. It doubles at each stall, so liars cannot delay for long. */
  width: number;
  patienceMs: number;
  cancelTimer: Cancel | undefined;
}

/** Gets each needed block from one peer that offers it, and from more if that one is slow. */
export class Fetcher {
  readonly #fetches = new Map<BlockSlot, Fetch>();

  constructor(
    private readonly clock: Clock,
    private readonly onStall: () => void,
  ) {}

  update(height: Height, peers: ReadonlyMap<unknown, Peer>): void {
    const needed = [...height.slots].filter(([, slot]) => !slot.verdict);
    for (const [slot, fetch] of this.#fetches) {
      if (needed.some(([, candidate]) => candidate === slot)) continue;
      fetch.cancelTimer?.();
      this.#fetches.delete(slot);
    }
    for (const [value, slot] of needed) this.#ask(height.chain.height, value, slot, peers);
  }

  stop(): void {
    for (const fetch of this.#fetches.values()) fetch.cancelTimer?.();
    this.#fetches.clear();
  }

  #ask(height: number, value: Value, slot: BlockSlot, peers: ReadonlyMap<unknown, Peer>): void {
    const fetch = this.#fetches.get(slot) ?? {
      asked: new Set(),
      width: 1,
      patienceMs: FIRST_PATIENCE_MS,
      cancelTimer: undefined,
    };
    this.#fetches.set(slot, fetch);
    const { asked } = fetch;
    const sources = [...peers.values()]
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
      peer.send({ $case: "want", value: { height, blockId: slot.id, missing: slot.missing() } });
    }
    if (asked.size > 0 && !fetch.cancelTimer) this.#watch(slot, fetch);
  }

  #watch(slot: BlockSlot, fetch: Fetch): void {
    const partsBefore = slot.partCount;
    fetch.cancelTimer = this.clock.after(fetch.patienceMs, () => {
      fetch.cancelTimer = undefined;
      const gained = slot.partCount - partsBefore;
      if (gained < PARTS_EXPECTED) {
        for (const peer of fetch.asked) peer.stalls++;
        fetch.width = 2 * Math.max(fetch.width, fetch.asked.size);
        fetch.patienceMs = Math.min(2 * fetch.patienceMs, LONGEST_PATIENCE_MS);
        // Parts that came before this node knew the block were dropped, so ask the same peers again.
        if (gained === 0) fetch.asked.clear();
      }
      this.onStall();
    });
  }
}
