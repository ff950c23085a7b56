import type { Change, Entry, KeyValueStore, Range } from "./disk.ts";
import { checkKeys, closedError, textOfKey } from "./store-rules.ts";

/** What outlives a store's closing. */
export class StoreContents {
  formatVersion = -1;
  readonly values = new Map<string, Uint8Array>();
  readonly sortedKeys: string[] = [];

  /** The place of the first key that is not below `key`. */
  placeOf(key: string): number {
    let low = 0;
    for (let high = this.sortedKeys.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if ((this.sortedKeys[middle] as string) < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  set(key: string, value: Uint8Array | undefined): void {
    if (value === undefined) {
      if (this.values.delete(key)) this.sortedKeys.splice(this.placeOf(key), 1);
      return;
    }
    if (!this.values.has(key)) this.sortedKeys.splice(this.placeOf(key), 0, key);
    this.values.set(key, value);
  }
}

export class MemoryStore implements KeyValueStore {
  readonly #location: string;
  readonly #contents: StoreContents;
  #closed = false;

  constructor(location: string, contents: StoreContents) {
    this.#location = location;
    this.#contents = contents;
  }

  get(key: Uint8Array): Uint8Array | undefined {
    this.#checkOpen();
    return this.#contents.values.get(textOfKey(key))?.slice();
  }

  *range({ start, end, reverse = false, limit = Infinity }: Range): Iterable<Entry> {
    const contents = this.#contents;
    let low = textOfKey(start);
    let high = textOfKey(end);
    for (let left = limit; left > 0; left--) {
      this.#checkOpen();
      const key = contents.sortedKeys[reverse ? contents.placeOf(high) - 1 : contents.placeOf(low)];
      if (key === undefined || key < low || key >= high) return;
      if (reverse) high = key;
      else low = `${key}\0`;
      const value = (contents.values.get(key) as Uint8Array).slice();
      yield { key: new Uint8Array(Buffer.from(key, "latin1")), value };
    }
  }

  async write(changes: readonly Change[]): Promise<void> {
    this.#checkOpen();
    checkKeys(changes);
    const copies = changes.map(({ key, value }) => ({
      key: textOfKey(key),
      value: value && new Uint8Array(value),
    }));
    // As on a real disk, a caller that does not wait for its write cannot read it.
    await Promise.resolve();
    for (const { key, value } of copies) this.#contents.set(key, value);
  }

  async close(): Promise<void> {
    this.#closed = true;
  }

  #checkOpen(): void {
    if (this.#closed) throw closedError(this.#location);
  }
}
