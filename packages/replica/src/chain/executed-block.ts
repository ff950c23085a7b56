import type { Polka } from "@quorate/forks";
import { ResponseFinalizeBlock } from "@quorate/proto/abci";
import { TxOutcomes } from "@quorate/proto/store";
import { type Change, heightKey, removal } from "@quorate/storage";
import { type Commit, extensionsEnabled } from "@quorate/types";
import { putParams, putValidators, VALIDATORS_STORED_EVERY } from "./history.ts";
import { put, putCommit, putEvidence, putMeta, putTip } from "./records.ts";
import type { SealedBlock } from "./sealed-block.ts";
import type { ChainState } from "./state.ts";
import { Table } from "./tables.ts";

export interface ExecutedBlock {
  readonly sealed: SealedBlock;
  readonly commit: Commit;
  readonly polkas: readonly Polka[];
  readonly response: ResponseFinalizeBlock;
  /** The state after the block. */
  readonly state: ChainState;
}

export function blockRecords({ sealed, commit, response, state }: ExecutedBlock): Change[] {
  const { header, txs, evidence, lastCommit } = sealed.block;
  const { height } = header;
  const meta = { blockId: sealed.id, blockSize: sealed.bytes.length, header, numTxs: txs.length };
  const failed = response.txResults.flatMap(({ code }, index) => (code === 0 ? [] : [index]));
  const changes = [
    putMeta(meta),
    putCommit(Table.seenCommit, commit),
    ...putEvidence(height, evidence),
    put(Table.results, height, ResponseFinalizeBlock.encode(response)),
    put(Table.outcomes, height, TxOutcomes.encode({ hashes: sealed.txHashes, failed })),
  ];
  if (lastCommit.signatures.length > 0) {
    changes.push(putCommit(Table.commit, lastCommit));
    if (!extensionsEnabled(state.params, height - 1)) {
      changes.push(removal(heightKey(Table.seenCommit, height - 1)));
    }
  }
  return changes;
}

export function stateRecords({ response, state }: ExecutedBlock): Change[] {
  const changes = [putTip(state)];
  if (response.consensusParamUpdates) changes.push(putParams(state.height, state.params));
  if (response.validatorUpdates.length > 0 || state.height % VALIDATORS_STORED_EVERY === 0) {
    changes.push(putValidators(state.height + 1, state.nextValidators));
  }
  return changes;
}
