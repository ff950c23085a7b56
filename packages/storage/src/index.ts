export type { Change, Disk, Entry, KeyValueStore, LogFile, Range } from "./disk.ts";
export { removal, SECTOR_BYTES } from "./disk.ts";
export { createFolder, syncFolder } from "./durable-files.ts";
export { createFileDisk } from "./file-disk.ts";
export { bytesKey, heightKey, heightOfKey, wholeTable } from "./keys.ts";
export { createMemoryDisk } from "./memory-disk.ts";
export { copyStore, hasStore, readStore, removeStore } from "./store-folders.ts";
export { type HeldWrites, WriteBehindStore } from "./write-behind.ts";
