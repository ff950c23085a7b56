import { dirname } from "node:path";
import { open, type RootDatabase } from "lmdb";
import type { Change, Entry, KeyValueStore, Range } from "./disk.ts";
import { createFolder, syncFolder } from "./durable-files.ts";
import { checkFormat, checkKeys, closedError, MAX_KEY_BYTES } from "./store-rules.ts";
import { WriteQueue } from "./write-queue.ts";

type Database = RootDatabase<Uint8Array, Uint8Array>;

/** Callers' keys start with this byte, so that none can be the format's key. */
const CALLER_PREFIX = 1;
const FORMAT_KEY = Buffer.from("\0format");

/** A range is read in pages, so that a paused or abandoned loop holds no transaction open. */
const PAGE_ENTRIES = 256;
const PAGE_BYTES = 1024 * 1024;

function storedKey(key: Uint8Array): Uint8Array {
  // One byte more than any key has is enough to order a longer bound among the keys.
  const kept = key.length > MAX_KEY_BYTES ? key.subarray(0, MAX_KEY_BYTES + 1) : key;
  const stored = Buffer.allocUnsafe(1 + kept.length);
  stored[0] = CALLER_PREFIX;
  stored.set(kept, 1);
  return stored;
}

function plainBytes(buffer: Uint8Array): Uint8Array {
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

function openDatabase(folder: string): Database {
  return open({
    path: folder,
    noSubdir: false,
    encoding: "binary",
    keyEncoding: "binary",
    // With this on, as by default, a write resolves and shows before it is durable.
    overlappingSync: false,
    // With this on, the writing thread waits for the turn to end, and so would `process.exit`.
    eventTurnBatching: false,
  });
}

class LmdbStore implements KeyValueStore {
  readonly #folder: string;
  readonly #queue = new WriteQueue<readonly Change[]>((writes) => this.#commit(writes));
  #database: Database;
  #closing: Promise<void> | undefined;

  constructor(folder: string, database: Database) {
    this.#folder = folder;
    this.#database = database;
  }

  get(key: Uint8Array): Uint8Array | undefined {
    this.#checkOpen();
    const value = this.#database.getBinary(storedKey(key));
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
    checkKeys(changes);
    await this.#queue.add(changes.slice());
  }

  close(): Promise<void> {
    const close = (): Promise<void> => this.#database.close();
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
    for (const { key, value } of this.#database.getRange(bounds)) {
      entries.push({ key: new Uint8Array(key.subarray(1)), value: plainBytes(value) });
      bytes += value.length;
      if (entries.length >= limit || bytes >= PAGE_BYTES) return { entries, full: true };
    }
    return { entries, full: false };
  }

  async #commit(writes: readonly (readonly Change[])[]): Promise<void> {
    const database = this.#database;
    await database.batch(() => {
      for (const { key, value } of writes.flat()) {
        if (value === undefined) database.remove(storedKey(key));
        else database.put(storedKey(key), value);
      }
    });
  }

  #checkOpen(): void {
    if (this.#closing !== undefined) throw closedError(this.#folder);
  }
}

export async function openLmdbStore(folder: string, formatVersion: number): Promise<KeyValueStore> {
  await createFolder(folder);
  const database = openDatabase(folder);
  try {
    const recorded = Number(database.getBinary(FORMAT_KEY)?.toString() ?? -1);
    checkFormat(folder, recorded, formatVersion);
    if (recorded !== formatVersion) {
      await database.put(FORMAT_KEY, Buffer.from(String(formatVersion)));
      await Promise.all([syncFolder(folder), syncFolder(dirname(folder))]);
    }
  } catch (error) {
    await database.close();
    throw error;
  }
  return new LmdbStore(folder, database);
}
