// Whole stores, for operators' commands. The native module is loaded only when one is opened.
import { statSync } from "node:fs";
import { open, rm, rmdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { KeyValueStore } from "./disk.ts";
import { createFolder, syncFolder } from "./durable-files.ts";

const DATA_FILE = "data.mdb";
const LOCK_FILE = "lock.mdb";

export function hasStore(folder: string): boolean {
  return (statSync(join(folder, DATA_FILE), { throwIfNoEntry: false })?.size ?? 0) > 0;
}

/** Follows what another process writes, and changes nothing. Undefined if there is no store. */
export async function readStore(
  folder: string,
  formatVersion: number,
): Promise<KeyValueStore | undefined> {
  if (!hasStore(folder)) return undefined;
  const { openLmdbStoreToRead } = await import("./lmdb-store.ts");
  return openLmdbStoreToRead(folder, formatVersion);
}

/** A durable copy of the store as it was at one moment, while another process may write to it. */
export async function copyStore(from: string, to: string): Promise<void> {
  if (!hasStore(from)) throw new Error(`${from} holds no store`);
  const { openDatabaseToRead } = await import("./lmdb-database.ts");
  await createFolder(to);
  // Pages are copied unread, so any format will do.
  const database = openDatabaseToRead(from, Number.POSITIVE_INFINITY);
  try {
    await database.backup(to, false);
  } catch (cause) {
    throw new Error(`cannot copy ${from} to ${to}: ${(cause as Error).message}`, { cause });
  } finally {
    await database.close();
  }
  const copy = await open(join(to, DATA_FILE), "r+");
  await Promise.all([copy.chmod(0o600), copy.sync()]).finally(() => copy.close());
  await syncFolder(to);
}

/** The folder stays if it holds anything else, or is a link or a mount. False if there was no store. */
export async function removeStore(folder: string): Promise<boolean> {
  if (!statSync(join(folder, DATA_FILE), { throwIfNoEntry: false })) return false;
  for (const name of [LOCK_FILE, DATA_FILE]) await rm(join(folder, name), { force: true });
  await syncFolder(folder);
  await rmdir(folder).then(
    () => syncFolder(dirname(folder)),
    () => {},
  );
  return true;
}
