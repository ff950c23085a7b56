import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  openSync,
  readSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { open, type RootDatabase } from "lmdb";
import { createFolder, syncFolder } from "./durable-files.ts";
import { isCutShort } from "./lmdb-length.ts";
import { checkFormat, MAX_KEY_BYTES } from "./store-rules.ts";

export type Database = RootDatabase<Uint8Array, Uint8Array>;

/** Callers' keys start with this byte, so that none can be the format's key. */
const CALLER_PREFIX = 1;
const FORMAT_KEY = Buffer.from("\0format");

/**
 * Address space for the file to grow into. LMDB outgrows a map by adding another, and then both
 * count as resident. Values of 16 MiB and more are read through 4 GiB windows, which should fit.
 */
const SPARE_MAP_BYTES = 16 * 1024 ** 3;

/** A data file has this mark in its header, and at least two pages. */
const LMDB_MARK = Buffer.from(Uint32Array.of(0xbeefc0de).buffer);
const HEADER_BYTES = 32;
const SMALLEST_FILE_BYTES = 2 * 4096;

interface Opening {
  readonly readOnly: boolean;
  /** A store in use is mapped anew now and then, which must stay quick. */
  readonly isFirstOpen: boolean;
}

/** LMDB knows readers by process id. For one that is taken it waits ten seconds, and names no cause. */
const READER_CLASH =
  `another process with the id ${process.pid} has it open, probably in another container; ` +
  "wait for that one to end";

export function storedKey(key: Uint8Array): Uint8Array {
  // One byte more than any key has is enough to order a longer bound among the keys.
  const kept = key.length > MAX_KEY_BYTES ? key.subarray(0, MAX_KEY_BYTES + 1) : key;
  const stored = Buffer.allocUnsafe(1 + kept.length);
  stored[0] = CALLER_PREFIX;
  stored.set(kept, 1);
  return stored;
}

export function callerKey(stored: Uint8Array): Uint8Array {
  return new Uint8Array(stored.subarray(1));
}

/** The native module crashes when it cannot open a database, so the usual causes are found first. */
function checkedFileSize(folder: string, isFirstOpen: boolean): number {
  // Not opened, as closing it would drop the locks of a handle that this process still has.
  const lockFile = join(folder, "lock.mdb");
  accessSync(existsSync(lockFile) ? lockFile : folder, constants.R_OK | constants.W_OK);
  const fd = openSync(join(folder, "data.mdb"), constants.O_RDWR | constants.O_CREAT, 0o600);
  try {
    const { size } = fstatSync(fd);
    const header = Buffer.alloc(HEADER_BYTES);
    readSync(fd, header);
    if (size === 0) return size;
    if (size < SMALLEST_FILE_BYTES || !header.includes(LMDB_MARK)) {
      throw new Error("data.mdb is damaged, or is not a store");
    }
    if (isFirstOpen && isCutShort(fd)) {
      throw new Error(`data.mdb is cut short at ${size} bytes; restore it from a whole copy`);
    }
    return size;
  } finally {
    closeSync(fd);
  }
}

function map(folder: string, { readOnly, isFirstOpen }: Opening): Database {
  try {
    return open({
      path: folder,
      noSubdir: false,
      readOnly,
      encoding: "binary",
      keyEncoding: "binary",
      mapSize: checkedFileSize(folder, isFirstOpen) + SPARE_MAP_BYTES,
      // With this on, as by default, a write resolves and shows before it is durable.
      overlappingSync: false,
      // With this on, the writing thread waits for the turn to end, and so would `process.exit`.
      eventTurnBatching: false,
    });
  } catch (cause) {
    const { message } = cause as Error;
    const why = message.endsWith("No transaction to renew") ? READER_CLASH : message;
    throw new Error(`cannot open ${folder}: ${why}`, { cause });
  }
}

/** Resolves once the changes that `fill` makes are durable. */
export async function commit(database: Database, folder: string, fill: () => void): Promise<void> {
  try {
    await database.batch(fill);
  } catch (error) {
    // The real cause comes in a promise of its own.
    const { commitError } = error as { commitError?: Promise<never> };
    const cause: Error = (await commitError?.catch((reason) => reason)) ?? error;
    throw new Error(`cannot write ${folder}: ${cause.message}`, { cause });
  }
}

function recordedFormat(database: Database): number {
  return Number(database.getBinary(FORMAT_KEY)?.toString() ?? -1);
}

/** Creates the database if need be, and marks it so that releases with an older format refuse it. */
export async function openDatabase(folder: string, formatVersion: number): Promise<Database> {
  await createFolder(folder);
  const database = map(folder, { readOnly: false, isFirstOpen: true });
  try {
    const recorded = recordedFormat(database);
    checkFormat(folder, recorded, formatVersion);
    if (recorded !== formatVersion) {
      await commit(database, folder, () =>
        database.put(FORMAT_KEY, Buffer.from(`${formatVersion}`)),
      );
      await Promise.all([syncFolder(folder), syncFolder(dirname(folder))]);
    }
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** Another process may be writing to it meanwhile. */
export function openDatabaseToRead(folder: string, formatVersion: number): Database {
  const database = map(folder, { readOnly: true, isFirstOpen: true });
  try {
    checkFormat(folder, recordedFormat(database), formatVersion);
    return database;
  } catch (error) {
    void database.close();
    throw error;
  }
}

/** LMDB would silently start afresh if the files had been removed meanwhile. */
export function reopenDatabase(folder: string, readOnly: boolean): Database {
  const database = map(folder, { readOnly, isFirstOpen: false });
  if (database.doesExist(FORMAT_KEY)) return database;
  void database.close();
  throw new Error(`${folder} was removed while in use`);
}
