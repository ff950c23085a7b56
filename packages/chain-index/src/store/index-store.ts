import {
  type Change,
  type Disk,
  heightKey,
  type KeyValueStore,
  removal,
  wholeTable,
} from "@quorate/storage";
import type { BlockRows } from "../results.ts";
import type { Pacer } from "../work.ts";
import { Batch } from "./batch.ts";
import {
  EXTENT_KEY,
  type Extent,
  FORMAT_VERSION,
  getJson,
  type HeightRecord,
  overlap,
  putJson,
  type Run,
  runKey,
  type Span,
  type Spans,
  sizeOf,
  Table,
  textOf,
} from "./layout.ts";
import { chooseMerge, writeMerged } from "./merge.ts";
import { highestRunId, planSweep, removalsIn } from "./sweep.ts";

export const INDEX_PATH = "data/index";

const NOTHING: Spans = { tx: [0, 0], block: [0, 0] };

/** The index at one moment. Its runs stay on disk until it is released. */
export interface View {
  readonly store: KeyValueStore;
  /** Oldest first. */
  readonly runs: readonly Run[];
  readonly extent: Spans;
  /** Set once blocks that it shows have been taken back. */
  isVoid: boolean;
  /** The positions of the transactions at those heights. */
  txsAt(heights: Span): Span;
  release(): void;
}

function touches(run: Run, extent: Spans): boolean {
  return sizeOf(overlap(run.tx, extent.tx)) + sizeOf(overlap(run.block, extent.block)) > 0;
}

/**
 * Rows in the order of the chain, and sorted runs of entries that lead to them. One caller makes
 * the changes, one at a time. Only `tidy` may run beside them, and only beside `append` and `prune`.
 */
export class IndexStore {
  /** Rises whenever blocks are taken back. */
  revision = 0;
  private extent: Extent;
  private runs: readonly Run[];
  private lastRunId: number;
  /** Runs with ids above this are being appended. */
  private appendingAbove: number | undefined;
  private readonly views = new Set<View>();

  private constructor(private readonly store: KeyValueStore) {
    this.extent = getJson(store, EXTENT_KEY) ?? { ...NOTHING, hasEvents: false };
    const runs = Array.from(store.range(wholeTable(Table.runs)), ({ value }): Run => {
      return JSON.parse(textOf(value));
    });
    this.runs = runs.sort((a, b) => a.block[0] - b.block[0] || a.tx[0] - b.tx[0]);
    this.lastRunId = runs.reduce((most, { id }) => Math.max(most, id), highestRunId(store));
  }

  static async open(disk: Disk): Promise<IndexStore> {
    const store = await disk.openStore(INDEX_PATH, FORMAT_VERSION);
    const index = new IndexStore(store);
    // Finishes a `clear` that was cut short.
    if (index.isEmpty) await index.clear();
    return index;
  }

  get isEmpty(): boolean {
    return sizeOf(this.extent.block) === 0;
  }

  get hasEvents(): boolean {
    return this.extent.hasEvents;
  }

  get firstHeight(): number {
    return this.extent.block[0];
  }

  /** Zero when empty. */
  get lastHeight(): number {
    return this.isEmpty ? 0 : this.extent.block[1] - 1;
  }

  recordAt(height: number): HeightRecord | undefined {
    return getJson(this.store, heightKey(Table.heights, height));
  }

  /** Shows the heights up to the given one. */
  view(lastHeight: number): View {
    const block = overlap(this.extent.block, [0, lastHeight + 1]);
    const { tx: allTxs, block: allBlocks } = this.extent;
    // A record is missing only if it has been pruned since.
    const txStart = (height: number): number =>
      height >= allBlocks[1] ? allTxs[1] : (this.recordAt(height)?.txs[0] ?? allTxs[0]);
    const txsAt = ([from, to]: Span): Span => overlap(allTxs, [txStart(from), txStart(to)]);
    const view: View = {
      store: this.store,
      runs: this.runs,
      extent: { block, tx: txsAt(block) },
      isVoid: false,
      txsAt,
      release: () => this.views.delete(view),
    };
    this.views.add(view);
    return view;
  }

  /** The blocks follow the last one, and are written at once. */
  async append(blocks: readonly BlockRows[], hasEvents: boolean, pacer: Pacer): Promise<void> {
    const height = blocks[0]?.height;
    if (height === undefined) return;
    const { tx, block }: Spans = this.isEmpty
      ? { tx: [0, 0], block: [height, height] }
      : this.extent;
    const batch = new Batch({ tx: tx[1], block: block[1] }, () => ++this.lastRunId);
    this.appendingAbove = this.lastRunId;
    try {
      for (const rows of blocks) await pacer.run(batch.add(rows));
      batch.endRun();
      const { next } = batch;
      const extent: Extent = { tx: [tx[0], next.tx], block: [block[0], next.block], hasEvents };
      await this.store.write([...batch.changes, putJson(EXTENT_KEY, extent)]);
      this.extent = extent;
      this.runs = [...this.runs, ...batch.runs];
    } finally {
      this.appendingAbove = undefined;
    }
  }

  /** Hides the heights below the given one, which the index must have. `tidy` frees their space. */
  async prune(firstHeight: number): Promise<void> {
    const { tx, block, hasEvents } = this.extent;
    const [firstTx] = (this.recordAt(firstHeight) as HeightRecord).txs;
    const extent: Extent = { tx: [firstTx, tx[1]], block: [firstHeight, block[1]], hasEvents };
    await this.store.write([putJson(EXTENT_KEY, extent)]);
    this.extent = extent;
  }

  /** Takes back the heights above the given one. */
  async truncate(lastHeight: number): Promise<void> {
    if (lastHeight < this.firstHeight) await this.clear();
    while (this.lastHeight > lastHeight) await this.dropLast();
  }

  async clear(): Promise<void> {
    this.replace({ ...NOTHING, hasEvents: false }, []);
    for (let changes = [removal(EXTENT_KEY)]; changes.length > 0; ) {
      await this.store.write(changes);
      changes = removalsIn(this.store, Uint8Array.of(0), Uint8Array.of(0xff));
    }
  }

  /** Merges runs and frees space, until there is no more to do or the pacer ends it. */
  async tidy(pacer: Pacer): Promise<void> {
    for (;;) {
      const dead = this.runs.filter((run) => !touches(run, this.extent));
      this.runs = this.runs.filter((run) => !dead.includes(run));
      const changes = [...dead.map((run) => removal(runKey(run))), ...this.nextSweep()];
      if (changes.length > 0) await this.store.write(changes);
      pacer.check(0);
      const group = chooseMerge(this.runs);
      if (group) await this.merge(group, pacer);
      else if (changes.length === 0) return;
    }
  }

  close(): Promise<void> {
    for (const view of this.views) view.isVoid = true;
    return this.store.close();
  }

  private nextSweep(): Change[] {
    const runs = [this.runs, ...Array.from(this.views, (view) => view.runs)].flat();
    const inUse = new Set(runs.map(({ id }) => id));
    for (let id = this.lastRunId; id > (this.appendingAbove ?? this.lastRunId); id--) inUse.add(id);
    return planSweep(this.store, this.extent, inUse);
  }

  private async merge(group: readonly Run[], pacer: Pacer): Promise<void> {
    const run = await writeMerged(this.store, group, this.extent, ++this.lastRunId, pacer);
    this.runs = this.runs.toSpliced(this.runs.indexOf(group[0] as Run), group.length, run);
  }

  private async dropLast(): Promise<void> {
    const { tx, block, hasEvents } = this.extent;
    const height = this.lastHeight;
    const [firstTx] = (this.recordAt(height) as HeightRecord).txs;
    const extent: Extent = { tx: [tx[0], firstTx], block: [block[0], height], hasEvents };
    const changes = [
      putJson(EXTENT_KEY, extent),
      removal(heightKey(Table.heights, height)),
      removal(heightKey(Table.block, height)),
      ...removalsIn(this.store, heightKey(Table.tx, firstTx), wholeTable(Table.tx).end, Infinity),
    ];
    const runs = this.runs.flatMap((run) => {
      if (run.tx[1] <= firstTx && run.block[1] <= height) return [run];
      const spans = { tx: overlap(run.tx, [0, firstTx]), block: overlap(run.block, [0, height]) };
      const cut = { ...run, ...spans, isCut: true };
      const stays = touches(cut, extent);
      changes.push(stays ? putJson(runKey(cut), cut) : removal(runKey(cut)));
      return stays ? [cut] : [];
    });
    this.replace(extent, runs);
    await this.store.write(changes);
  }

  /** Comes before the write, so that no reader meets a row that is about to go. */
  private replace(extent: Extent, runs: readonly Run[]): void {
    for (const view of this.views) view.isVoid = true;
    this.revision++;
    this.extent = extent;
    this.runs = runs;
  }
}
