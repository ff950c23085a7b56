import { type Change, type KeyValueStore, removal } from "@quorate/storage";
import { BadChunk, chunkCount, encodeChunk } from "./chunks.ts";
import { Draft } from "./draft.ts";
import { History, rootHashOf, type SnapshotSettings, type Version } from "./history.ts";
import { detached } from "./pages.ts";
import { Records } from "./records.ts";
import { advance, hasEveryLeaf, NO_PROGRESS, type Progress } from "./restore.ts";
import { textOf } from "./text.ts";
import { Update } from "./update.ts";
import { TreeView } from "./view.ts";

const EVERY_KEY = { start: Uint8Array.of(0), end: Uint8Array.of(255) };
const REMOVALS_PER_WRITE = 4096;

/** A block's writes, hashed but not stored. */
export interface PreparedState {
  readonly hash: Uint8Array;
  /** Stores them in one write. Nothing else may have been committed since they were prepared. */
  commit(): Promise<void>;
}

export interface TreeSnapshot {
  readonly height: number;
  /** The root hash. */
  readonly hash: Uint8Array;
  readonly chunks: number;
}

export type ChunkOutcome = "applied" | "bad-chunk" | "wrong-chunk-count" | "out-of-turn";

/**
 * An authenticated map of non-empty keys and values that has a store to itself. Reads may come at
 * any time. Wait for each call that returns a promise before making the next.
 */
export class StateTree {
  readonly #store: KeyValueStore;
  readonly #history: History;
  #records: Records;
  #restore: { readonly snapshot: TreeSnapshot; readonly progress: Progress } | undefined;

  constructor(store: KeyValueStore, snapshots?: SnapshotSettings) {
    this.#store = store;
    this.#history = new History(store, snapshots);
    this.#records = new Records(store);
  }

  get latest(): TreeView {
    return new TreeView(this.#records, this.#history.latest);
  }

  /** Undefined unless the height is one of the recent ones. */
  at(height: number): TreeView | undefined {
    const version = this.#history.at(height);
    return version && new TreeView(this.#records, version);
  }

  /** The last write to a key wins. Leave the values' bytes alone until they are committed. */
  prepare(height: number, writes: Iterable<Change>): PreparedState {
    const base = this.#history.latest;
    // A node that reconnects during a Commit may have heard the height before it from Info.
    if (base.height > 0 && height <= base.height) {
      throw new Error(`block ${height} is committed already: the state is at ${base.height}`);
    }
    const draft = new Draft(base.nextId, this.#records.cache);
    const update = new Update(this.#records, draft, writes);
    const updated = update.applyTo(base.root);
    const root = updated && detached(draft.save(updated));
    const version: Version = { height, root, nextId: draft.nextId };
    return {
      hash: rootHashOf(version),
      commit: async () => {
        if (this.#history.latest !== base || this.#restore !== undefined) {
          throw new Error(`the state changed between executing and committing block ${height}`);
        }
        await this.#history.add(version, draft.changes, update.staleIds.concat(draft.unusedIds));
        this.#records.cache.retire(update.staleIds);
        draft.cachePages();
      },
    };
  }

  /** Back to height 0 and an empty store. It also removes what an unfinished restore left. */
  async clear(): Promise<void> {
    this.#restore = undefined;
    this.#records = new Records(this.#store);
    await this.#history.clear();
    for (;;) {
      const removals: Change[] = [];
      for (const { key } of this.#store.range({ ...EVERY_KEY, limit: REMOVALS_PER_WRITE })) {
        removals.push(removal(key));
      }
      if (removals.length === 0) return;
      await this.#store.write(removals);
    }
  }

  /** Newest first. */
  snapshots(): TreeSnapshot[] {
    return this.#history.snapshots.toReversed().map((version) => ({
      height: version.height,
      hash: rootHashOf(version),
      chunks: chunkCount(version.root),
    }));
  }

  chunk(height: number, index: number): Uint8Array | undefined {
    const version = this.#history.snapshots.find((snapshot) => snapshot.height === height);
    if (version === undefined || index < 0 || index >= chunkCount(version.root)) return undefined;
    return encodeChunk(this.#records, version.root, index);
  }

  /** Gives `target` the highest kept state up to a height, and returns its height. Zero for none. */
  async copyTo(target: StateTree, atMost: number): Promise<number> {
    const { latest, snapshots } = this.#history;
    const version =
      this.#history.at(Math.min(atMost, latest.height)) ??
      snapshots.findLast(({ height }) => height <= atMost);
    if (!version?.height) return 0;
    const { height, root } = version;
    const chunks = chunkCount(root);
    await target.beginRestore({ height, chunks, hash: rootHashOf(version) });
    for (let index = 0; index < chunks; index++) {
      const outcome = await target.applyChunk(index, encodeChunk(this.#records, root, index));
      if (outcome !== "applied") throw new Error(`the state of height ${height} is damaged`);
    }
    return height;
  }

  /** Clears the tree, which stays at height 0 until the last chunk. The hash must be trusted. */
  async beginRestore(snapshot: TreeSnapshot): Promise<void> {
    await this.clear();
    this.#restore = { snapshot, progress: NO_PROGRESS };
  }

  /** After a bad chunk the restore goes on. After a wrong count it is over. */
  async applyChunk(index: number, chunk: Uint8Array): Promise<ChunkOutcome> {
    const restore = this.#restore;
    if (restore?.progress.chunks !== index) return "out-of-turn";
    const { snapshot } = restore;
    let step: ReturnType<typeof advance>;
    try {
      step = advance(restore.progress, chunk, textOf(snapshot.hash), this.#records.cache);
    } catch (error) {
      if (error instanceof BadChunk) return "bad-chunk";
      throw error;
    }
    const { parts, chunks, nextId, unusedIds } = step.progress;
    const root = parts[0]?.node;
    const isLast = chunks === snapshot.chunks;
    if (hasEveryLeaf(parts) ? chunkCount(root) !== snapshot.chunks : isLast) {
      await this.clear();
      return "wrong-chunk-count";
    }
    if (isLast)
      await this.#history.add({ height: snapshot.height, root, nextId }, step.changes, unusedIds);
    else await this.#store.write(step.changes);
    this.#restore = isLast ? undefined : { snapshot, progress: step.progress };
    return "applied";
  }
}
