import { type Change, heightKey, type KeyValueStore, removal } from "@quorate/storage";
import { isTooOldForEvidence } from "@quorate/types";
import { putParams, putValidators } from "./history.ts";
import type { ChainReader } from "./reader.ts";
import { blockKey, evidenceKey, offenceKey } from "./records.ts";
import type { ChainState } from "./state.ts";
import { Table } from "./tables.ts";

/** A vote's write may have to wait for one step's, so a step is small. */
const STEP_HEIGHTS = 64;
const STEP_BYTES = 16 * 1024 * 1024;

export interface PruningStep {
  readonly firstBlock: number;
  readonly firstHeader: number;
  readonly changes: readonly Change[];
}

/** Whether evidence of the height could still be committed. */
export function mayBeAccused(height: number, state: ChainState, chain: ChainReader): boolean {
  const latest = { height: state.lastHeight, time: state.lastTime };
  return !isTooOldForEvidence(chain.meta(height).header, state.params, latest);
}

function removalsBelow(height: number, table: string, store: KeyValueStore): Change[] {
  const entries = store.range({ start: heightKey(table, 0), end: heightKey(table, height) });
  return [...entries].map(({ key }) => removal(key));
}

/** The next few removals on the way to keeping blocks from `retainHeight` on. */
export function planPruning(
  retainHeight: number,
  state: ChainState,
  chain: ChainReader,
  store: KeyValueStore,
): PruningStep {
  const changes: Change[] = [];
  let { firstBlock, firstHeader } = chain;
  const removeFrom = (height: number, ...tables: string[]): void => {
    changes.push(...tables.map((table) => removal(heightKey(table, height))));
  };

  // The block before the latest stays, so that the latest can be rolled back.
  const blocksEnd = Math.min(retainHeight, state.lastHeight - 1, firstBlock + STEP_HEIGHTS);
  for (let bytes = 0; firstBlock < blocksEnd && bytes < STEP_BYTES; firstBlock++) {
    const { blockId, blockSize } = chain.meta(firstBlock);
    bytes += blockSize;
    changes.push(removal(blockKey(firstBlock, blockId)));
    removeFrom(firstBlock, Table.results, Table.outcomes, Table.seenCommit);
  }

  // One header more stays than either needs: a replay names the validators of the height before,
  // and a lowest header that is too old for evidence shows that none is missing.
  const headersEnd = Math.min(firstBlock - 1, firstHeader + STEP_HEIGHTS);
  for (; firstHeader < headersEnd && !mayBeAccused(firstHeader + 1, state, chain); firstHeader++) {
    for (const item of chain.evidenceAt(firstHeader)) {
      changes.push(removal(evidenceKey(item)), removal(offenceKey(item)));
    }
    removeFrom(firstHeader, Table.meta, Table.commit, Table.evidenceList);
  }

  if (firstBlock > chain.firstBlock) {
    changes.push(...removalsBelow(firstBlock, Table.params, store));
    changes.push(putParams(firstBlock, chain.paramsAt(firstBlock)));
  }
  if (firstHeader > chain.firstHeader) {
    changes.push(...removalsBelow(firstHeader, Table.validators, store));
    changes.push(putValidators(firstHeader, chain.validatorsAt(firstHeader)));
  }
  return { firstBlock, firstHeader, changes };
}
