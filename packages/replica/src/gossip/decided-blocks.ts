import type { Value } from "@quorate/consensus";
import type { Clock } from "@quorate/runtime";
import { formatBlockId, type Part, splitIntoParts, type Vote, votesOf } from "@quorate/types";
import type { ChainReader } from "../chain/reader.ts";
import type { PartSource } from "../height/block-slot.ts";

/** Beyond this the least recently used are dropped, though never the one in use. */
const CACHE_BYTES = 32 * 1024 * 1024;
const CACHE_BLOCKS = 16;

/** Peers that push each other's blocks out of the cache cannot keep the node reading and hashing. */
const REREAD_AFTER_MS = 1000;

interface Cached {
  readonly source: PartSource;
  readonly bytes: number;
}

/** Committed blocks, in the form that brings a lagging peer up to date. */
export class DecidedBlocks {
  readonly #cache = new Map<number, Cached>();

  readonly #lastReads = new WeakMap<object, { height: number; atMs: number }>();

  constructor(
    private readonly store: ChainReader,
    private readonly clock: Clock,
  ) {}

  get firstBlock(): number {
    return this.store.firstBlock;
  }

  get firstHeader(): number {
    return this.store.firstHeader;
  }

  /** The precommits for the height's block. */
  certificate(height: number): Vote[] {
    return votesOf(this.store.seenCommit(height)).filter((vote) => vote.blockId);
  }

  /** Spares a read, and the hashing, for the peers that are only a moment behind. */
  keep(height: number, source: PartSource, bytes: number): void {
    this.#cache.delete(height);
    this.#cache.set(height, { source, bytes });
    let total = [...this.#cache.values()].reduce((sum, cached) => sum + cached.bytes, 0);
    for (const [oldest, cached] of this.#cache) {
      if (oldest === height || (total <= CACHE_BYTES && this.#cache.size <= CACHE_BLOCKS)) break;
      this.#cache.delete(oldest);
      total -= cached.bytes;
    }
  }

  /** A block that is let go young is cheap to collect. */
  dropBelow(height: number): void {
    for (const cached of this.#cache.keys()) if (cached < height) this.#cache.delete(cached);
  }

  /** Undefined when the height decided another block, or when the peer has to ask again later. */
  parts(height: number, value: Value, peer: object): PartSource | undefined {
    const cached = this.#cache.get(height);
    const id = cached?.source.id ?? this.store.meta(height).blockId;
    if (formatBlockId(id) !== value) return undefined;
    if (cached) {
      this.keep(height, cached.source, cached.bytes);
      return cached.source;
    }
    const [last, atMs] = [this.#lastReads.get(peer), this.clock.elapsedMs()];
    if (last?.height === height && atMs - last.atMs < REREAD_AFTER_MS) return undefined;
    this.#lastReads.set(peer, { height, atMs });
    const bytes = this.store.blockBytes(height, id);
    const { parts } = splitIntoParts(bytes);
    const source = { id, part: (index: number): Part | undefined => parts[index] };
    this.keep(height, source, bytes.length);
    return source;
  }
}
