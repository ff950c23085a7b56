import { ResponseLoadSnapshotChunk } from "@quorate/proto/abci";
import type { StateSyncConfig } from "@quorate/runtime";
import { decodeProto } from "@quorate/types";
import { type Asker, quickest } from "../asker.ts";
import { MAX_CHUNK_BYTES, MAX_QUESTIONS } from "../limits.ts";
import { findOffers, type Offer } from "./offers.ts";
import type { Sources } from "./sources.ts";

/** Failures in a row, after which a peer is no longer asked for this snapshot. */
const MAX_FAILURES = 3;
/** With no source left, the peers are asked this many times, a second apart, who else has it. */
const SEARCHES = 5;
const SEARCH_PAUSE_MS = 1000;

export interface Chunk {
  readonly bytes: Uint8Array;
  /** The id of the peer that it came from. */
  readonly sender: string;
}

/** Fetches one snapshot's chunks, a few ahead of the application, from whoever has them. */
export class Chunks {
  #peers: readonly Asker[];
  readonly #failures = new Map<string, number>();
  readonly #fetches = new Map<number, Promise<Chunk | undefined>>();
  #search: Promise<void> | undefined;
  #closed = false;

  constructor(
    private readonly offer: Offer,
    private readonly sources: Sources,
    private readonly config: StateSyncConfig,
  ) {
    this.#peers = offer.peers;
  }

  /** The first of the chunks, while the next ones are fetched. Undefined if no peer has it. */
  async take(indexes: readonly number[]): Promise<Chunk | undefined> {
    const ahead = indexes.slice(0, Math.min(this.config.chunkFetchers, MAX_QUESTIONS / 2));
    for (const index of this.#fetches.keys())
      if (!ahead.includes(index)) this.#fetches.delete(index);
    for (const index of ahead) {
      if (!this.#fetches.has(index)) this.#fetches.set(index, this.#fetch(index));
    }
    const [index = 0] = ahead;
    let chunk = await this.#fetches.get(index);
    this.#fetches.delete(index);
    if (chunk && this.#failures.get(chunk.sender) === Infinity) chunk = await this.#fetch(index);
    return chunk;
  }

  /** Drops the peer, and whatever it has sent that has not been taken. */
  reject(sender: string): void {
    this.#failures.set(sender, Infinity);
    const link = this.sources.all.find((asker) => asker.link.node.id === sender)?.link;
    if (link) this.sources.ban(link, "the application rejected its snapshot");
  }

  /** Ends the fetches that are under way. */
  close(): void {
    this.#closed = true;
  }

  #usable(): Asker[] {
    const hasChances = ({ link }: Asker): boolean =>
      (this.#failures.get(link.node.id) ?? 0) < MAX_FAILURES;
    return this.#peers.filter((asker) => this.sources.has(asker) && hasChances(asker));
  }

  async #fetch(index: number): Promise<Chunk | undefined> {
    const { height, format } = this.offer.snapshot;
    const terms = { maxBytes: MAX_CHUNK_BYTES + 8, patienceMs: this.config.chunkRequestTimeoutMs };
    while (!this.#closed) {
      if (this.#usable().length === 0) {
        this.#search ??= this.#findMorePeers();
        await this.#search;
      }
      const asker = quickest(this.#usable(), (usable) => usable);
      if (!asker) return undefined;
      const sender = asker.link.node.id;
      const failuresBefore = this.#failures.get(sender) ?? 0;
      const bytes = await asker.ask(
        { $case: "chunk", value: { height, format, chunk: index } },
        terms,
      );
      const read = (): Uint8Array | undefined =>
        bytes && decodeProto(ResponseLoadSnapshotChunk, bytes, "a chunk").chunk;
      const chunk = this.sources.judging(asker, read);
      const failures = this.#failures.get(sender) ?? 0;
      if (failures === Infinity) continue;
      // One broken link fails all the open questions, and counts once.
      this.#failures.set(sender, chunk ? 0 : Math.max(failures, failuresBefore + 1));
      if (chunk) return { bytes: chunk, sender };
    }
    return undefined;
  }

  /** A search that finds nobody is the last. */
  async #findMorePeers(): Promise<void> {
    for (let tries = 0; tries < SEARCHES && !this.sources.stopped.aborted; tries++) {
      if (tries > 0) await this.sources.pause(SEARCH_PAUSE_MS);
      const offers = await findOffers(this.sources, this.config);
      this.#peers = offers.find(({ key }) => key === this.offer.key)?.peers ?? [];
      if (this.#usable().length === 0) continue;
      this.#search = undefined;
      return;
    }
  }
}
