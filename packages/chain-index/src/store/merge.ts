import { type KeyValueStore, removal } from "@quorate/storage";
import type { Pacer, Work } from "../work.ts";
import { kindOf, positionOf } from "./entries.ts";
import { overlap, putJson, type Run, runKey, type Spans } from "./layout.ts";
import { PageWriter, placeOf, readPages } from "./pages.ts";

/** More would leave more runs for each read to visit, and fewer would rewrite entries more often. */
const MERGED_RUNS = 8;
/** Bounds the time of one merge, and a search's sets of positions, at a bit each. */
const MAX_RUN_ENTRIES = 2 ** 24;
/** A megabyte. */
const PAGES_PER_WRITE = 256;

/** The oldest neighbours of the lowest level that has enough of them. */
export function chooseMerge(runs: readonly Run[]): readonly Run[] | undefined {
  let chosen: readonly Run[] | undefined;
  for (let start = 0; start + MERGED_RUNS <= runs.length; start++) {
    const { level } = runs[start] as Run;
    if (level >= (chosen?.[0]?.level ?? Number.POSITIVE_INFINITY)) continue;
    const group = runs.slice(start, start + MERGED_RUNS);
    const entries = group.reduce((sum, run) => sum + run.entries, 0);
    if (entries <= MAX_RUN_ENTRIES && group.every((run) => run.level === level)) chosen = group;
  }
  return chosen;
}

/** The run's pages, without what has been pruned or rolled back. */
function* livePages(store: KeyValueStore, run: Run, extent: Spans): Generator<string[], void> {
  const live = { tx: overlap(run.tx, extent.tx), block: overlap(run.block, extent.block) };
  const isWhole = !run.isCut && live.tx[0] === run.tx[0] && live.block[0] === run.block[0];
  function isLive(entry: string): boolean {
    const [from, to] = live[kindOf(entry)];
    const position = positionOf(entry);
    return position >= from && position < to;
  }
  for (const page of readPages(store, run.id, ["", "\x7f"])) {
    yield isWhole ? page : page.filter(isLive);
  }
}

class Merge {
  private sources: { readonly pages: Generator<string[], void>; entries: string[] }[];

  constructor(store: KeyValueStore, runs: readonly Run[], extent: Spans) {
    this.sources = runs.map((run) => ({ pages: livePages(store, run, extent), entries: [] }));
  }

  get isDone(): boolean {
    return this.sources.length === 0;
  }

  /** Goes on until there is enough for a write. */
  *fill(output: PageWriter): Work {
    while (!this.isDone && output.changes.length < PAGES_PER_WRITE) {
      const dry = this.sources.find(({ entries }) => entries.length === 0);
      if (dry) {
        const page = dry.pages.next();
        if (page.done) this.sources = this.sources.filter((source) => source !== dry);
        else dry.entries = page.value;
      } else {
        for (const entry of this.takeLowest()) output.add(entry);
      }
      yield 1;
    }
    if (this.isDone) output.endPage();
  }

  /** Everything up to the first end of a page in hand. No unread entry can come before that. */
  private takeLowest(): string[] {
    const ends = this.sources.map(({ entries }) => entries.at(-1) as string);
    const bound = `${ends.reduce((a, b) => (a < b ? a : b))}\0`;
    const parts = this.sources.map(({ entries }) => entries.splice(0, placeOf(entries, bound)));
    return ([] as string[]).concat(...parts).sort();
  }
}

/** Writes one run in place of the group. Only the last write changes which of them count. */
export async function writeMerged(
  store: KeyValueStore,
  group: readonly Run[],
  extent: Spans,
  id: number,
  pacer: Pacer,
): Promise<Run> {
  const [oldest, newest] = [group[0] as Run, group.at(-1) as Run];
  const pages = new PageWriter(id);
  const merge = new Merge(store, group, extent);
  await pacer.run(merge.fill(pages));
  while (!merge.isDone) {
    await store.write(pages.changes.splice(0));
    await pacer.run(merge.fill(pages));
  }
  const run: Run = {
    id,
    level: oldest.level + 1,
    entries: pages.entries,
    tx: overlap([oldest.tx[0], newest.tx[1]], extent.tx),
    block: overlap([oldest.block[0], newest.block[1]], extent.block),
  };
  const records = [...group.map((old) => removal(runKey(old))), putJson(runKey(run), run)];
  await store.write([...pages.changes, ...records]);
  return run;
}
