import { concatBytes, NO_BYTES } from "@quorate/crypto";
import {
  type Change,
  type Entry,
  heightKey,
  heightOfKey,
  type KeyValueStore,
  removal,
  wholeTable,
} from "@quorate/storage";
import { EMPTY_HASH } from "./hashes.ts";
import type { Node } from "./nodes.ts";
import { decodeNumbers, encodeNumbers, NUMBER_BYTES, numberAt } from "./numbers.ts";
import { detached, hashOf, nodeAt } from "./pages.ts";
import { reclaim } from "./reclaim.ts";
import { bytesOf } from "./text.ts";

/** Even on a chain of 50 blocks a second, a client has two seconds to ask for a header's state. */
export const RECENT_HEIGHTS = 100;

/** A commit adds at most one list of each kind, so taking two clears any backlog in small steps. */
const LISTS_PER_COMMIT = 2;

/** By height: the recent versions, and those that are kept as snapshots. */
const VERSIONS = "V";
const SNAPSHOTS = "S";
/** By height: the ids of the records that the height's block made stale. */
const STALE = "T";
/** By a snapshot's height, then a block's: stale records that no later snapshot needs. */
const HELD = "H";

export interface SnapshotSettings {
  /** The heights between snapshots. Zero for none. */
  readonly snapshotInterval: number;
  readonly snapshotKeepRecent: number;
}

export interface Version {
  readonly height: number;
  readonly root: Node | undefined;
  /** Every record that this version needs has a lower id, and every later record a higher one. */
  readonly nextId: number;
}

const NO_VERSION: Version = { height: 0, root: undefined, nextId: 0 };

export function rootHashOf({ root }: Version): Uint8Array {
  return bytesOf(root ? hashOf(root) : EMPTY_HASH);
}

function encodeVersion({ root, nextId }: Version): Uint8Array {
  return concatBytes([encodeNumbers([nextId]), root ? detached(root).bytes : NO_BYTES]);
}

function decodeVersion({ key, value }: Entry): Version {
  const root = value.length > NUMBER_BYTES ? nodeAt(value, NUMBER_BYTES) : undefined;
  return { height: heightOfKey(key), root, nextId: numberAt(value, 0) };
}

/**
 * Knows which versions are kept, and reclaims the records that none of them needs. A snapshot is
 * only a version that is kept for longer, so taking one copies nothing.
 */
export class History {
  latest: Version;
  /** Oldest first. */
  snapshots: readonly Version[];
  /** By table, a key below which everything is reclaimed. It spares most commits a search. */
  readonly #starts = new Map<string, Uint8Array>();

  constructor(
    private readonly store: KeyValueStore,
    private readonly settings: SnapshotSettings | undefined,
  ) {
    const [last] = store.range({ ...wholeTable(VERSIONS), reverse: true, limit: 1 });
    this.latest = last ? decodeVersion(last) : NO_VERSION;
    this.snapshots = [...store.range(wholeTable(SNAPSHOTS))].map(decodeVersion);
  }

  at(height: number): Version | undefined {
    if (height === this.latest.height) return this.latest;
    if (!(height > 0 && height < this.latest.height)) return undefined;
    const key = heightKey(VERSIONS, height);
    const value = this.store.get(key);
    return value && decodeVersion({ key, value });
  }

  /** Stores the version and its new records, and reclaims old ones, in one write. */
  async add(
    version: Version,
    records: readonly Change[],
    staleIds: readonly number[],
  ): Promise<void> {
    const { height } = version;
    const changes: Change[] = [{ key: heightKey(VERSIONS, height), value: encodeVersion(version) }];
    if (staleIds.length > 0) {
      changes.push({ key: heightKey(STALE, height), value: encodeNumbers(staleIds) });
    }
    const snapshots = this.#snapshotsAfter(version);
    if (snapshots.includes(version)) {
      changes.push({ key: heightKey(SNAPSHOTS, height), value: encodeVersion(version) });
    }
    for (const old of this.snapshots) {
      if (!snapshots.includes(old)) changes.push(removal(heightKey(SNAPSHOTS, old.height)));
    }
    // A dropped snapshot must not be served while its records go.
    this.snapshots = snapshots.filter((snapshot) => snapshot !== version);
    const deadIds: number[] = [];
    this.#expire(height - RECENT_HEIGHTS, changes, deadIds);
    this.#release(this.snapshots[0]?.height ?? height, changes, deadIds);
    await this.store.write(changes.concat(reclaim(deadIds, this.store), records));
    this.latest = version;
    this.snapshots = snapshots;
  }

  /** Forgets every version in one write, so that a crash leaves all of them or none. */
  async clear(): Promise<void> {
    const kept = [VERSIONS, SNAPSHOTS].flatMap((table) => [...this.store.range(wholeTable(table))]);
    this.latest = NO_VERSION;
    this.snapshots = [];
    this.#starts.clear();
    if (kept.length > 0) await this.store.write(kept.map(({ key }) => removal(key)));
  }

  #snapshotsAfter(version: Version): readonly Version[] {
    if (!this.settings?.snapshotInterval || !this.settings.snapshotKeepRecent) return [];
    const isDue = version.height > 0 && version.height % this.settings.snapshotInterval === 0;
    const all = isDue ? [...this.snapshots, version] : this.snapshots;
    return all.slice(-this.settings.snapshotKeepRecent);
  }

  /** Drops the versions up to `lastHeight`, and what only the versions before them needed. */
  #expire(lastHeight: number, changes: Change[], deadIds: number[]): void {
    if (lastHeight < 0) return;
    for (const { key } of this.#oldest(VERSIONS, lastHeight + 1)) {
      changes.push(removal(key));
      const height = heightOfKey(key);
      const staleKey = heightKey(STALE, height);
      const stale = this.store.get(staleKey);
      if (stale === undefined) continue;
      changes.push(removal(staleKey));
      // Snapshots go oldest first, so the last one that needs a record holds it for all.
      const holder = this.snapshots.findLast((snapshot) => snapshot.height < height);
      const held: number[] = [];
      for (const id of decodeNumbers(stale)) {
        if (holder && id < holder.nextId) held.push(id);
        else deadIds.push(id);
      }
      if (holder && held.length > 0) {
        const heldKey = concatBytes([heightKey(HELD, holder.height), staleKey]);
        changes.push({ key: heldKey, value: encodeNumbers(held) });
      }
    }
  }

  /** Reclaims some of what the snapshots below `endHeight` held. */
  #release(endHeight: number, changes: Change[], deadIds: number[]): void {
    for (const { key, value } of this.#oldest(HELD, endHeight)) {
      changes.push(removal(key));
      for (const id of decodeNumbers(value)) deadIds.push(id);
    }
  }

  /** The caller removes them. */
  #oldest(table: string, endHeight: number): Entry[] {
    const start = this.#starts.get(table) ?? heightKey(table, 0);
    const end = heightKey(table, endHeight);
    const entries = [...this.store.range({ start, end, limit: LISTS_PER_COMMIT })];
    this.#starts.set(table, entries[LISTS_PER_COMMIT - 1]?.key ?? end);
    return entries;
  }
}
