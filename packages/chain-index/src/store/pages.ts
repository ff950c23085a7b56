import { type Change, heightKey, type KeyValueStore } from "@quorate/storage";
import type { EntryRange } from "./entries.ts";
import { Table, textOf, VALUE_BYTES } from "./layout.ts";

const MAX_READ_AHEAD = 16;

function pageKey(runId: number, entry: string): Uint8Array {
  return Buffer.concat([heightKey(Table.pages, runId), Buffer.from(entry, "latin1")]);
}

/** Packs a run's entries, given in order, into pages. */
export class PageWriter {
  /** Full pages, for the caller to take away and write. */
  readonly changes: Change[] = [];
  entries = 0;
  private page: string[] = [];
  private bytes = 0;

  constructor(private readonly runId: number) {}

  /** A row may repeat an attribute. Two pages that ended in it would have the same key. */
  add(entry: string): void {
    if (entry === this.page.at(-1)) return;
    if (this.bytes + entry.length > VALUE_BYTES) this.endPage();
    this.page.push(entry);
    this.bytes += entry.length + 1;
    this.entries++;
  }

  endPage(): void {
    const last = this.page.at(-1);
    if (last === undefined) return;
    const value = Buffer.from(this.page.join("\n"), "latin1");
    this.changes.push({ key: pageKey(this.runId, last), value });
    this.page = [];
    this.bytes = 0;
  }
}

/** The index of the first entry that is not below `bound`. */
export function placeOf(entries: readonly string[], bound: string): number {
  let low = 0;
  for (let high = entries.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((entries[middle] as string) < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The run's entries in the range, a page at a time. */
export function* readPages(
  store: KeyValueStore,
  runId: number,
  [low, high]: EntryRange,
): Generator<string[], void> {
  const end = heightKey(Table.pages, runId + 1);
  let start = pageKey(runId, low);
  // Most reads need one page, so the read-ahead starts there.
  for (let limit = 1; ; limit = Math.min(2 * limit, MAX_READ_AHEAD)) {
    const pages = [...store.range({ start, end, limit })];
    for (const { key, value } of pages) {
      const entries = textOf(value, "latin1").split("\n");
      const beyond = placeOf(entries, high);
      yield entries.slice(placeOf(entries, low), beyond);
      if (beyond < entries.length) return;
      start = Buffer.concat([key, Uint8Array.of(0)]);
    }
    if (pages.length < limit) return;
  }
}
