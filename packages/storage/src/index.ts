export type { Change, Disk, Entry, KeyValueStore, LogFile, Range } from "./disk.ts";
export { createFileDisk } from "./file-disk.ts";
export { bytesKey, heightKey, heightOfKey, wholeTable } from "./keys.ts";
export { createMemoryDisk } from "./memory-disk.ts";
