import { closeSync, fstatSync, openSync, write } from "node:fs";
import { constants, mkdir, open, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { promisify } from "node:util";
import type { LogDevice } from "./buffered-log.ts";
import { SECTOR_BYTES } from "./disk.ts";
import { cutError } from "./store-rules.ts";

/** Marks the file that `replaceFile` writes first, and that a crash may leave behind. */
export const UNFINISHED_SUFFIX = ".replacing";

const OWNER_ONLY = 0o600;

/**
 * On Linux `O_DSYNC` makes a write durable in one trip to the thread pool instead of two. On macOS
 * it stops at the drive's cache, which only an explicit sync empties.
 */
const SYNC_ON_WRITE = process.platform === "linux" ? constants.O_DSYNC : 0;

export function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === "ENOENT";
}

/** A file's name is durable only once its folder has been synced. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform === "win32") return;
  const handle = await open(folder, "r");
  await handle.sync().finally(() => handle.close());
}

export async function createFolder(folder: string): Promise<void> {
  const firstCreated = await mkdir(folder, { recursive: true, mode: 0o700 });
  if (firstCreated === undefined) return;
  for (let created = folder; created.length >= firstCreated.length; created = dirname(created)) {
    await syncFolder(dirname(created));
  }
}

const writeAt = promisify(write);

/**
 * A disk writes a sector whole or not at all, so a file of one sector needs no copy and no rename.
 * It is opened each time, lest the writes go on into a file that someone has replaced.
 */
async function overwriteSector(file: string, bytes: Uint8Array): Promise<boolean> {
  let descriptor: number;
  try {
    descriptor = openSync(file, constants.O_WRONLY | SYNC_ON_WRITE);
  } catch {
    return false;
  }
  try {
    const { size, nlink } = fstatSync(descriptor);
    // Another name for the file may be someone's backup.
    if (size !== SECTOR_BYTES || nlink !== 1) return false;
    return (await writeAt(descriptor, bytes, 0, SECTOR_BYTES, 0)).bytesWritten === SECTOR_BYTES;
  } finally {
    closeSync(descriptor);
  }
}

/** Writing in place syncs no folder, so it needs a file whose name is known to be durable. */
export async function replaceFile(
  file: string,
  bytes: Uint8Array,
  hasDurableName: boolean,
): Promise<void> {
  const isSector = SYNC_ON_WRITE !== 0 && bytes.length === SECTOR_BYTES;
  if (isSector && hasDurableName && (await overwriteSector(file, bytes))) return;
  const unfinished = file + UNFINISHED_SUFFIX;
  const write = (): Promise<void> =>
    writeFile(unfinished, bytes, { flag: "wx", mode: OWNER_ONLY, flush: true });
  try {
    await write();
  } catch {
    // Either the folder is new, or a crash left the file. Any other fault shows again.
    await createFolder(dirname(file));
    await rm(unfinished, { force: true });
    await write();
  }
  await rename(unfinished, file);
  await syncFolder(dirname(file));
}

export async function openLogDevice(file: string): Promise<LogDevice> {
  await createFolder(dirname(file));
  const flags = constants.O_WRONLY | constants.O_CREAT | constants.O_APPEND | SYNC_ON_WRITE;
  const handle = await open(file, flags, OWNER_ONLY);
  try {
    // A killed process may have left bytes that can be read, yet are not durable.
    await Promise.all([handle.sync(), syncFolder(dirname(file))]);
  } catch (error) {
    await handle.close();
    throw error;
  }
  return {
    async append(bytes) {
      for (let offset = 0; offset < bytes.length; ) {
        offset += (await handle.write(bytes, offset)).bytesWritten;
      }
      if (SYNC_ON_WRITE === 0) await handle.datasync();
    },
    async truncate(length) {
      const { size } = await handle.stat();
      if (length > size) throw cutError(file, size, length);
      await handle.truncate(length);
      await handle.sync();
    },
    close: () => handle.close(),
  };
}
