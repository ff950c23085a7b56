export type { Change, Disk, Entry, KeyValueStore, LogFile, Range } from "./disk.ts";
export { bytesKey, heightKey, heightOfKey, wholeTable } from "./keys.ts";
