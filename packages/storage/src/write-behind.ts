import type { Change, Entry, KeyValueStore, Range } from "./disk.ts";
import { checkKeys, textOfKey } from "./store-rules.ts";

/** Writes that are readable, and that a crash would lose. */
export interface HeldWrites {
  /** Of those that no flush has taken yet. Whoever holds writes must bound this by flushing. */
  readonly heldBytes: number;
  /** Makes those held so far durable, all or nothing, but not before `after` has resolved. */
  flush(after?: Promise<unknown>): Promise<void>;
}

/** A store that can also hold writes in memory, so that many share one write to the disk. */
export class WriteBehindStore implements KeyValueStore, HeldWrites {
  heldBytes = 0;
  /** The last change to each key, until that is durable. */
  readonly #unwritten = new Map<string, Change>();
  /** Those of them that no flush has taken. */
  #held = new Map<string, Change>();
  #flushed: Promise<void> = Promise.resolve();

  constructor(private readonly store: KeyValueStore) {}

  get(key: Uint8Array): Uint8Array | undefined {
    const change = this.#unwritten.size > 0 ? this.#unwritten.get(textOfKey(key)) : undefined;
    return change ? change.value && new Uint8Array(change.value) : this.store.get(key);
  }

  *range({ limit = Infinity, ...bounds }: Range): Iterable<Entry> {
    if (limit <= 0) return;
    let left = limit;
    for (const { key, value } of this.#merged(bounds, limit)) {
      if (value === undefined) continue;
      yield { key, value };
      if (--left === 0) return;
    }
  }

  /** Readable at once. Leave the bytes alone until they are flushed. */
  hold(changes: readonly Change[]): void {
    checkKeys(changes);
    for (const change of changes) {
      const name = textOfKey(change.key);
      this.#unwritten.set(name, change);
      this.#held.set(name, change);
      this.heldBytes += change.key.length + (change.value?.length ?? 0);
    }
  }

  /** Also makes durable whatever was held before. */
  async write(changes: readonly Change[]): Promise<void> {
    if (this.#unwritten.size === 0) return this.store.write(changes);
    this.hold(changes);
    return this.flush();
  }

  flush(after?: Promise<unknown>): Promise<void> {
    const taken = this.#held;
    this.#held = new Map();
    this.heldBytes = 0;
    this.#flushed = Promise.all([this.#flushed, after]).then(async () => {
      if (taken.size > 0) await this.store.write([...taken.values()]);
      for (const [name, change] of taken) {
        if (this.#unwritten.get(name) === change) this.#unwritten.delete(name);
      }
    });
    return this.#flushed;
  }

  /** Drops what no flush has taken, since only its owner knows whether it may be written. */
  async close(): Promise<void> {
    if (this.#unwritten.size > 0) await this.#flushed.catch(() => undefined);
    this.#unwritten.clear();
    await this.store.close();
  }

  /** With the removals among them. Enough for `limit` entries. */
  *#merged(bounds: Range, limit: number): Iterable<Change> {
    const [start, end] = [textOfKey(bounds.start), textOfKey(bounds.end)];
    if (start >= end) return;
    const changes: [string, Change][] = [];
    this.#unwritten.forEach((change, name) => {
      if (name >= start && name < end) changes.push([name, change]);
    });
    const precedes = (a: string, b: string): boolean => (bounds.reverse ? a >= b : a <= b);
    // The next to give is last.
    changes.sort(([a], [b]) => (precedes(a, b) ? 1 : -1));
    for (const entry of this.store.range({ ...bounds, limit: limit + changes.length })) {
      const name = textOfKey(entry.key);
      let isReplaced = false;
      for (let next = changes.at(-1); next && precedes(next[0], name); next = changes.at(-1)) {
        changes.pop();
        isReplaced = next[0] === name;
        yield copyOf(next[1]);
      }
      if (!isReplaced) yield entry;
    }
    for (const [, change] of changes.reverse()) yield copyOf(change);
  }
}

function copyOf({ key, value }: Change): Change {
  return { key: new Uint8Array(key), value: value && new Uint8Array(value) };
}
