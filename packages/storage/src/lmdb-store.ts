import type { Change, Entry, KeyValueStore, Range } from "./disk.ts";
import {
  callerKey,
  commit,
  type Database,
  openDatabase,
  openDatabaseToRead,
  reopenDatabase,
  storedKey,
} from "./lmdb-database.ts";
import { noteTouched, onTooMuchMapped } from "./mapped-memory.ts";
import { checkKeys, closedError } from "./store-rules.ts";
import { WriteQueue } from "./write-queue.ts";

/** A range is read in pages, so that a paused or abandoned loop holds no transaction open. */
const PAGE_ENTRIES = 256;
const PAGE_BYTES = 1024 * 1024;

function plainBytes(buffer: Uint8Array): Uint8Array {
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

class LmdbStore implements KeyValueStore {
  readonly #folder: string;
  readonly #readOnly: boolean;
  readonly #queue = new WriteQueue<readonly Change[]>((writes) => this.#commit(writes.flat()));
  readonly #stopWatching = onTooMuchMapped(() => this.#unmapBetweenWrites());
  #database: Database | undefined;
  #unmapping = false;
  #closing: Promise<void> | undefined;

  constructor(folder: string, database: Database, readOnly = false) {
    this.#folder = folder;
    this.#readOnly = readOnly;
    this.#database = database;
  }

  get(key: Uint8Array): Uint8Array | undefined {
    this.#checkOpen();
    const value = this.#mapped().getBinary(storedKey(key));
    noteTouched(1, value?.length);
    return value && plainBytes(value);
  }

  *range({ start, end, reverse = false, limit = Infinity }: Range): Iterable<Entry> {
    let low = storedKey(start);
    let high = storedKey(end);
    for (let left = limit; left > 0 && Buffer.compare(low, high) < 0; ) {
      const { entries, full } = this.#readPage(low, high, reverse, Math.min(left, PAGE_ENTRIES));
      const last = entries.at(-1);
      if (last === undefined) return;
      if (reverse) high = storedKey(last.key);
      else low = Buffer.concat([storedKey(last.key), Uint8Array.of(0)]);
      left -= entries.length;
      yield* entries;
      if (!full) return;
    }
  }

  async write(changes: readonly Change[]): Promise<void> {
    this.#checkOpen();
    if (this.#readOnly) throw new Error(`${this.#folder} is open only for reading`);
    checkKeys(changes);
    await this.#queue.add(changes.slice());
  }

  close(): Promise<void> {
    this.#stopWatching();
    const close = (): Promise<void> => this.#unmap();
    this.#closing ??= this.#queue.drained().then(close, close);
    return this.#closing;
  }

  #readPage(
    low: Uint8Array,
    high: Uint8Array,
    reverse: boolean,
    limit: number,
  ): { entries: Entry[]; full: boolean } {
    this.#checkOpen();
    const bounds = reverse
      ? { start: high, end: low, reverse, exclusiveStart: true, inclusiveEnd: true }
      : { start: low, end: high };
    const entries: Entry[] = [];
    let bytes = 0;
    for (const { key, value } of this.#mapped().getRange(bounds)) {
      entries.push({ key: callerKey(key), value: plainBytes(value) });
      bytes += value.length;
      noteTouched(1, value.length);
      if (entries.length >= limit || bytes >= PAGE_BYTES) return { entries, full: true };
    }
    return { entries, full: false };
  }

  async #commit(changes: readonly Change[]): Promise<void> {
    const database = this.#mapped();
    await commit(database, this.#folder, () => {
      for (const { key, value } of changes) {
        if (value === undefined) database.remove(storedKey(key));
        else database.put(storedKey(key), value);
      }
    });
    noteTouched(changes.length);
  }

  #mapped(): Database {
    this.#database ??= reopenDatabase(this.#folder, this.#readOnly);
    return this.#database;
  }

  async #unmap(): Promise<void> {
    const database = this.#database;
    this.#database = undefined;
    await database?.close();
  }

  #unmapBetweenWrites(): void {
    if (this.#unmapping || this.#database === undefined) return;
    this.#unmapping = true;
    const done = (): void => {
      this.#unmapping = false;
    };
    // The queue keeps a failure, and gives it to the next write.
    this.#queue.between(() => this.#unmap()).then(done, done);
  }

  #checkOpen(): void {
    if (this.#closing !== undefined) throw closedError(this.#folder);
  }
}

export async function openLmdbStore(folder: string, formatVersion: number): Promise<KeyValueStore> {
  return new LmdbStore(folder, await openDatabase(folder, formatVersion));
}

export function openLmdbStoreToRead(folder: string, formatVersion: number): KeyValueStore {
  return new LmdbStore(folder, openDatabaseToRead(folder, formatVersion), true);
}
