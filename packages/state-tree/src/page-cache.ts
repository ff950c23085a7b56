/** Enough for every page of about 400,000 short keys. */
const MAX_CACHED_BYTES = 64 * 1024 * 1024;
const MAX_SPARE_BYTES = 8 * 1024 * 1024;

/** Buffers come in multiples of this, so that one page's fits another. */
const GRAIN_BYTES = 128;

/**
 * The pages that were last written or read. A block's new pages take over the buffers of those that
 * earlier blocks replaced, which leaves the collector nothing to do. So a page's bytes are good
 * only until the next commit.
 */
export class PageCache {
  /** Oldest first. */
  readonly #pages = new Map<number, Uint8Array>();
  #cachedBytes = 0;
  /** By their number of grains. */
  #spare: Uint8Array[][] = [];
  #spareBytes = 0;

  get(id: number): Uint8Array | undefined {
    return this.#pages.get(id);
  }

  /** At least that long, and not blank. */
  newBuffer(length: number): Uint8Array {
    const grains = Math.ceil(length / GRAIN_BYTES);
    const spare = this.#spare[grains]?.pop();
    if (spare === undefined) return new Uint8Array(grains * GRAIN_BYTES);
    this.#spareBytes -= spare.length;
    return spare;
  }

  /** The page is in a buffer from `newBuffer`. */
  add(id: number, page: Uint8Array): void {
    this.#pages.set(id, page);
    this.#cachedBytes += page.length;
    if (this.#cachedBytes <= MAX_CACHED_BYTES) return;
    // Many go at once, since finding a map's first entry is slow after many deletions.
    for (const [oldId, old] of this.#pages) {
      if (this.#cachedBytes <= MAX_CACHED_BYTES - MAX_CACHED_BYTES / 16) break;
      this.#pages.delete(oldId);
      this.#cachedBytes -= old.length;
    }
  }

  /** Takes the ids of the records that a committed block has replaced. */
  retire(ids: readonly number[]): void {
    // Those that are left may be of lengths that are no longer asked for.
    if (this.#spareBytes >= MAX_SPARE_BYTES) [this.#spare, this.#spareBytes] = [[], 0];
    for (const id of ids) {
      const page = this.#pages.get(id);
      if (page === undefined) continue;
      this.#pages.delete(id);
      this.#cachedBytes -= page.length;
      if (this.#spareBytes >= MAX_SPARE_BYTES) continue;
      const grains = page.length / GRAIN_BYTES;
      this.#spare[grains] ??= [];
      this.#spare[grains].push(page);
      this.#spareBytes += page.length;
    }
  }
}
