import { readFileSync } from "node:fs";

/**
 * Every page that LMDB has read stays in the process's resident set until its file is unmapped, so
 * the process would seem as large as its stores. Past this limit the stores drop their maps; the
 * pages stay in the system's cache. Node's own code takes about a third of it.
 */
const MAX_MAPPED_BYTES = 160 * 1024 * 1024;

/** Asking the system takes microseconds, so it is asked only when this much may have been added. */
const CHECK_EVERY_BYTES = 32 * 1024 * 1024;

/** Linux maps this much around a page that is touched. */
const BYTES_PER_TOUCH = 64 * 1024;

const unmappers = new Set<() => void>();
let uncheckedBytes = 0;

function mappedBytes(): number {
  try {
    return Number(/RssFile:\s*(\d+)/.exec(readFileSync("/proc/self/status", "latin1"))?.[1]) * 1024;
  } catch {
    return 0;
  }
}

/** Calls `unmap` whenever the process has too much mapped. Returns a function that ends this. */
export function onTooMuchMapped(unmap: () => void): () => void {
  unmappers.add(unmap);
  return () => unmappers.delete(unmap);
}

export function noteTouched(keys: number, valueBytes = 0): void {
  uncheckedBytes += keys * BYTES_PER_TOUCH + valueBytes;
  if (uncheckedBytes < CHECK_EVERY_BYTES || process.platform !== "linux") return;
  uncheckedBytes = 0;
  if (mappedBytes() > MAX_MAPPED_BYTES) for (const unmap of unmappers) unmap();
}
