import { UserError } from "@quorate/runtime";
import { bytesKey, type Change, heightKey, type KeyValueStore, removal } from "@quorate/storage";
import { evidenceHeight, type Header, offenceOf } from "@quorate/types";
import { ChainReader } from "./reader.ts";
import { evidenceKey, offenceKey, putTip } from "./records.ts";
import { Table } from "./tables.ts";

export interface Rollback {
  /** The header of the block that is undone. Its hashes are those of the state before it. */
  readonly undone: Header;
  /** The latest height afterwards. Zero if the first block is undone. */
  readonly height: number;
  /** Whether every block is stored, so that an application could be replayed from genesis. */
  readonly hasAllBlocks: boolean;
  /** To be written at once. */
  readonly changes: readonly Change[];
}

/** A valid block may repeat the offence of an earlier one, whose mark must then stay. */
function evidenceRemovals(height: number, chain: ChainReader): Change[] {
  const evidence = chain.evidenceAt(height);
  const earlier = new Set<string>();
  const oldest = evidence.reduce((least, item) => Math.min(least, evidenceHeight(item)), height);
  for (let at = oldest + 1; at < height; at++) {
    for (const item of chain.evidenceAt(at)) earlier.add(offenceOf(item));
  }
  return evidence.flatMap((item) => [
    removal(evidenceKey(item)),
    ...(earlier.has(offenceOf(item)) ? [] : [removal(offenceKey(item))]),
  ]);
}

/** Makes the block before `undone` the tip. The tip's commit is always a seen one. */
function previousTip(undone: Header, chain: ChainReader, store: KeyValueStore): Change[] {
  const height = undone.height - 1;
  const tip = putTip({
    lastHeight: height,
    lastBlockId: undone.lastBlockId,
    lastTime: chain.meta(height).header.time,
    appHash: undone.appHash,
    lastResultsHash: undone.lastResultsHash,
    appVersion: undone.version.app,
  });
  const [seen, canonical] = [heightKey(Table.seenCommit, height), heightKey(Table.commit, height)];
  return [tip, { key: seen, value: store.get(seen) ?? store.get(canonical) }, removal(canonical)];
}

/**
 * What undoes `ChainStore.save` for the latest block, or undefined if there is none. The block's
 * bytes and its commit stay, so that the next start executes it again without help from a peer.
 */
export function planRollback(store: KeyValueStore, initialHeight: number): Rollback | undefined {
  const chain = new ChainReader(store, initialHeight);
  const height = chain.tip()?.height;
  if (height === undefined) return undefined;
  const fork = chain.fork();
  if (fork) {
    throw new UserError(
      `a fork at height ${fork.height} has halted this node, and a rollback would not end that: ` +
        "its blocks are needed for `quorate recover`",
    );
  }
  if (height < chain.firstBlock) {
    throw new UserError(
      `block ${height} is not stored, having been pruned or skipped by state sync`,
    );
  }
  const undone = chain.meta(height).header;
  const isFirst = undone.lastBlockId.hash.length === 0;
  const ofHeight = [Table.meta, Table.results, Table.outcomes, Table.evidenceList];
  const changes = [
    ...(isFirst ? [removal(bytesKey(Table.tip))] : previousTip(undone, chain, store)),
    ...ofHeight.map((table) => removal(heightKey(table, height))),
    removal(heightKey(Table.params, height + 1)),
    removal(heightKey(Table.validators, height + 2)),
    ...evidenceRemovals(height, chain),
  ];
  const hasAllBlocks = chain.firstBlock === initialHeight;
  return { undone, height: isFirst ? 0 : height - 1, hasAllBlocks, changes };
}
