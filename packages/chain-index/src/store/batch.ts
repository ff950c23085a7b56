import { type Change, heightKey } from "@quorate/storage";
import type { BlockRows } from "../results.ts";
import type { Work } from "../work.ts";
import { addEntries } from "./entries.ts";
import {
  type HeightRecord,
  type Kind,
  putJson,
  type Run,
  runKey,
  type Spans,
  Table,
} from "./layout.ts";
import { PageWriter } from "./pages.ts";
import { chunksOf, digestOf, type Row } from "./rows.ts";

/** A sort cannot pause, and this many entries take a few milliseconds. */
const MAX_SORTED_ENTRIES = 8192;

export function* digestOfBlock({ height, block, txs }: BlockRows): Work<string> {
  return yield* digestOf([
    ...(yield* chunksOf(height, [block])),
    ...(yield* chunksOf(height, txs)),
  ]);
}

/** Turns consecutive blocks into one write. */
export class Batch {
  readonly changes: Change[] = [];
  readonly runs: Run[] = [];
  /** The positions that the next rows get. */
  readonly next: Record<Kind, number>;
  private runStart: Readonly<Record<Kind, number>>;
  private entries: string[] = [];

  constructor(
    start: Readonly<Record<Kind, number>>,
    private readonly newRunId: () => number,
  ) {
    this.runStart = start;
    this.next = { ...start };
  }

  *add({ height, block, txs }: BlockRows): Work {
    if (height !== this.next.block) throw new Error(`block ${height} is not the index's next`);
    const firstTx = this.next.tx;
    const chunks = { block: yield* chunksOf(height, [block]), tx: yield* chunksOf(height, txs) };
    const digest = yield* digestOf([...chunks.block, ...chunks.tx]);
    const record: HeightRecord = { hash: block.hash, digest, txs: [firstTx, firstTx + txs.length] };
    this.changes.push(putJson(heightKey(Table.heights, height), record));
    for (const kind of ["block", "tx"] as const) {
      for (const { lastIndex, bytes } of chunks[kind]) {
        this.changes.push({
          key: heightKey(Table[kind], this.next[kind] + lastIndex),
          value: bytes,
        });
      }
    }
    yield* this.addRows("block", [block]);
    yield* this.addRows("tx", txs);
  }

  endRun(): void {
    if (this.entries.length === 0) return;
    const { runStart, next } = this;
    const id = this.newRunId();
    const pages = new PageWriter(id);
    for (const entry of this.entries.sort()) pages.add(entry);
    pages.endPage();
    const spans: Spans = { tx: [runStart.tx, next.tx], block: [runStart.block, next.block] };
    const run = { id, level: 0, entries: pages.entries, ...spans };
    for (const change of pages.changes) this.changes.push(change);
    this.changes.push(putJson(runKey(run), run));
    this.runs.push(run);
    this.runStart = { ...next };
    this.entries = [];
  }

  private *addRows(kind: Kind, rows: readonly Row[]): Work {
    for (const row of rows) {
      const position = this.next[kind]++;
      addEntries(kind, row, position, this.entries);
      if (this.entries.length >= MAX_SORTED_ENTRIES) this.endRun();
      if (position % 16 === 0) yield 16;
    }
  }
}
