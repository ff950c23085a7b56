import { readdir, readFile, rm } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { BufferedLog } from "./buffered-log.ts";
import { type Disk, SECTOR_BYTES } from "./disk.ts";
import {
  isMissing,
  openLogDevice,
  replaceFile,
  syncFolder,
  UNFINISHED_SUFFIX,
} from "./durable-files.ts";

function ignoreMissing(error: unknown): undefined {
  if (!isMissing(error)) throw error;
}

export function createFileDisk(home: string): Disk {
  const locate = (path: string): string => resolve(home, path);
  const lastChanges = new Map<string, Promise<void>>();
  /** The one-sector files written here. A killed process may have left any other's name unsynced. */
  const durablyNamed = new Set<string>();

  /** Changes to one file land in call order. */
  function inTurn(path: string, change: (file: string) => Promise<void>): Promise<void> {
    const file = locate(path);
    const run = (): Promise<void> => change(file);
    const turn = (lastChanges.get(file)?.then(run, run) ?? run()).finally(() => {
      if (lastChanges.get(file) === turn) lastChanges.delete(file);
    });
    lastChanges.set(file, turn);
    return turn;
  }

  return {
    locate,
    async openStore(path, formatVersion) {
      // Commands that open no store start sooner without the native module.
      const { openLmdbStore } = await import("./lmdb-store.ts");
      return openLmdbStore(locate(path), formatVersion);
    },
    openLog: async (path) => new BufferedLog(locate(path), await openLogDevice(locate(path))),
    async read(path) {
      const bytes = await readFile(locate(path)).catch(ignoreMissing);
      return bytes && new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    },
    replace: (path, bytes) =>
      inTurn(path, async (file) => {
        await replaceFile(file, bytes, durablyNamed.delete(file));
        if (bytes.length === SECTOR_BYTES) durablyNamed.add(file);
      }),
    async list(folder) {
      const names = (await readdir(locate(folder)).catch(ignoreMissing)) ?? [];
      return names.filter((name) => !name.endsWith(UNFINISHED_SUFFIX)).sort();
    },
    remove: (path) =>
      inTurn(path, async (file) => {
        await rm(file, { force: true, recursive: true });
        await syncFolder(dirname(file)).catch(ignoreMissing);
      }),
  };
}
