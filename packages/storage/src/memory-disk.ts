import { join, resolve, sep } from "node:path";
import { BufferedLog, type LogDevice } from "./buffered-log.ts";
import type { Disk } from "./disk.ts";
import { MemoryStore, StoreContents } from "./memory-store.ts";
import { checkFormat, cutError } from "./store-rules.ts";

/** A file is the pieces that were written to it, so that an append copies nothing. */
type Pieces = Uint8Array[];

function logDevice(location: string, pieces: Pieces): LogDevice {
  return {
    async append(bytes) {
      pieces.push(bytes);
    },
    async truncate(length) {
      const whole = Buffer.concat(pieces);
      if (length > whole.length) throw cutError(location, whole.length, length);
      pieces.splice(0, pieces.length, whole.subarray(0, length));
    },
    async close() {},
  };
}

/** Behaves like the file disk, and touches no file. Relative paths start at `home`. */
export function createMemoryDisk(home = "/memory"): Disk {
  const files = new Map<string, Pieces>();
  const stores = new Map<string, StoreContents>();
  const locate = (path: string): string => resolve(home, path);
  const below = (folder: string): string[] =>
    [...files.keys(), ...stores.keys()].filter((path) => path.startsWith(join(folder, sep)));

  return {
    locate,
    async openStore(path, formatVersion) {
      const contents = stores.get(locate(path)) ?? new StoreContents();
      checkFormat(locate(path), contents.formatVersion, formatVersion);
      contents.formatVersion = formatVersion;
      stores.set(locate(path), contents);
      return new MemoryStore(locate(path), contents);
    },
    async openLog(path) {
      const pieces = files.get(locate(path)) ?? [];
      files.set(locate(path), pieces);
      return new BufferedLog(locate(path), logDevice(locate(path), pieces));
    },
    async read(path) {
      const pieces = files.get(locate(path));
      return pieces && new Uint8Array(Buffer.concat(pieces));
    },
    async replace(path, bytes) {
      files.set(locate(path), [new Uint8Array(bytes)]);
    },
    async list(folder) {
      const start = join(locate(folder), sep).length;
      const names = below(locate(folder)).map((path) => path.slice(start).split(sep)[0] as string);
      return [...new Set(names)].sort();
    },
    async remove(path) {
      for (const removed of [locate(path), ...below(locate(path))]) {
        files.delete(removed);
        stores.delete(removed);
      }
    },
  };
}
