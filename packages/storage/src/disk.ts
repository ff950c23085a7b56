/** A put, or a delete when `value` is undefined. */
export interface Change {
  readonly key: Uint8Array;
  readonly value: Uint8Array | undefined;
}

export function removal(key: Uint8Array): Change {
  return { key, value: undefined };
}

export interface Entry {
  readonly key: Uint8Array;
  readonly value: Uint8Array;
}

/** Keys from `start` (included) to `end` (excluded), in byte order. */
export interface Range {
  readonly start: Uint8Array;
  readonly end: Uint8Array;
  /** The same keys, highest first. */
  readonly reverse?: boolean;
  readonly limit?: number;
}

/** Ordered keys of at most 511 bytes. Returned bytes belong to the caller. */
export interface KeyValueStore {
  get(key: Uint8Array): Uint8Array | undefined;
  range(range: Range): Iterable<Entry>;
  /**
   * All or nothing, in call order. Resolves once the changes are durable and readable; leave their
   * bytes alone until then. Once the disk has failed a write, every later one fails.
   */
  write(changes: readonly Change[]): Promise<void>;
  close(): Promise<void>;
}

/** A file that grows at its end. */
export interface LogFile {
  /** Buffers the bytes: they may be lost, whole or in part, until `sync` resolves. */
  append(bytes: Uint8Array): void;
  /** Makes everything appended so far durable. After one failure, every later call fails. */
  sync(): Promise<void>;
  /** Durably cuts the file to `length` bytes. */
  truncate(length: number): Promise<void>;
  /** Syncs first. */
  close(): Promise<void>;
}

/** Everything a service keeps. Paths are relative to the home, or absolute. */
export interface Disk {
  /** Creates the store if need be. Refuses one that records a format above `formatVersion`. */
  openStore(path: string, formatVersion: number): Promise<KeyValueStore>;
  /** Durably creates the file, and its folder, if need be. */
  openLog(path: string): Promise<LogFile>;
  /** Undefined when there is no such file. */
  read(path: string): Promise<Uint8Array | undefined>;
  /** After a crash the file holds either the old bytes or the new. Only its owner may read it. */
  replace(path: string, bytes: Uint8Array): Promise<void>;
  /** The names in a folder, sorted; none when there is no such folder. */
  list(folder: string): Promise<string[]>;
  remove(path: string): Promise<void>;
  /** The path as an operator would type it, for messages. */
  locate(path: string): string;
}

/** `replace` is several times quicker for a file that has exactly this size, before and after. */
export const SECTOR_BYTES = 512;
