import { concatBytes, mapKey, NO_BYTES } from "@quorate/crypto";
import { ResponseFinalizeBlock } from "@quorate/proto/abci";
import { ChainTip, TxOutcomes } from "@quorate/proto/store";
import * as pb from "@quorate/proto/types";
import { bytesKey, type Change, heightKey, type KeyValueStore, wholeTable } from "@quorate/storage";
import {
  type BlockId,
  blockIdFromProto,
  blockMetaToProto,
  type Commit,
  commitToProto,
  evidenceHash,
  extensionsEnabled,
  type Genesis,
  timeFromProto,
  timeToProto,
} from "@quorate/types";
import { putParams, putValidators, VALIDATORS_STORED_EVERY } from "./history.ts";
import { blockKey, ChainReader, offenceKey } from "./reader.ts";
import type { SealedBlock } from "./sealed-block.ts";
import type { ChainState } from "./state.ts";
import { Table } from "./tables.ts";

export interface ExecutedBlock {
  readonly sealed: SealedBlock;
  readonly commit: Commit;
  readonly response: ResponseFinalizeBlock;
  /** The state after the block. */
  readonly state: ChainState;
}

function put(table: string, height: number, value: { finish(): Uint8Array }): Change {
  return { key: heightKey(table, height), value: value.finish() };
}

function blockRecords({ sealed, commit, response, state }: ExecutedBlock): Change[] {
  const { header, txs, evidence, lastCommit } = sealed.block;
  const { height } = header;
  const meta = { blockId: sealed.id, blockSize: sealed.bytes.length, header, numTxs: txs.length };
  const failed = response.txResults.flatMap(({ code }, index) => (code === 0 ? [] : [index]));
  const changes = [
    put(Table.meta, height, pb.BlockMeta.encode(blockMetaToProto(meta))),
    put(Table.seenCommit, height, pb.Commit.encode(commitToProto(commit))),
    put(Table.results, height, ResponseFinalizeBlock.encode(response)),
    put(
      Table.outcomes,
      height,
      TxOutcomes.encode({ hashes: concatBytes(sealed.txHashes), failed }),
    ),
  ];
  if (lastCommit.signatures.length > 0) {
    changes.push(put(Table.commit, height - 1, pb.Commit.encode(commitToProto(lastCommit))));
    if (!extensionsEnabled(state.params, height - 1)) {
      changes.push({ key: heightKey(Table.seenCommit, height - 1), value: undefined });
    }
  }
  for (const item of evidence) {
    changes.push({ key: bytesKey(Table.evidence, evidenceHash(item)), value: NO_BYTES });
    changes.push({ key: offenceKey(item), value: NO_BYTES });
  }
  return changes;
}

function stateRecords({ response, state }: ExecutedBlock): Change[] {
  const tip = ChainTip.encode({
    height: state.lastHeight,
    blockId: state.lastBlockId,
    time: timeToProto(state.lastTime),
    appHash: state.appHash,
    resultsHash: state.lastResultsHash,
    appVersion: state.appVersion,
  });
  const changes: Change[] = [{ key: bytesKey(Table.tip), value: tip.finish() }];
  if (response.consensusParamUpdates) changes.push(putParams(state.height, state.params));
  if (response.validatorUpdates.length > 0 || state.height % VALIDATORS_STORED_EVERY === 0) {
    changes.push(putValidators(state.height + 1, state.nextValidators));
  }
  return changes;
}

/** Blocks, their results and the state, in one store so that a height is stored whole or not at all. */
export class ChainStore extends ChainReader {
  readonly #store: KeyValueStore;
  readonly #chainId: string;
  /** The blocks stored above the tip. */
  readonly #staged = new Map<string, { key: Uint8Array; written: Promise<void> }>();

  constructor(store: KeyValueStore, genesis: Genesis) {
    super(store, genesis.initialHeight);
    this.#store = store;
    this.#chainId = genesis.chainId;
    const start = heightKey(Table.block, (this.#tip()?.height ?? 0) + 1);
    for (const { key } of store.range({ ...wholeTable(Table.block), start })) {
      this.#staged.set(mapKey(key), { key, written: Promise.resolve() });
    }
  }

  /** Undefined before the first block. */
  loadState(): ChainState | undefined {
    const tip = this.#tip();
    return (
      tip && {
        chainId: this.#chainId,
        height: tip.height + 1,
        lastHeight: tip.height,
        lastBlockId: blockIdFromProto(tip.blockId),
        lastTime: timeFromProto(tip.time),
        lastValidators: this.validatorsAt(tip.height),
        validators: this.validatorsAt(tip.height + 1),
        nextValidators: this.validatorsAt(tip.height + 2),
        params: this.paramsAt(tip.height + 1),
        appVersion: tip.appVersion,
        appHash: tip.appHash,
        lastResultsHash: tip.resultsHash,
      }
    );
  }

  genesisHash(): Uint8Array | undefined {
    return this.#store.get(bytesKey(Table.genesis));
  }

  saveGenesis(state: ChainState, genesisHash: Uint8Array): Promise<void> {
    // An earlier genesis that never made a block may have had another initial height.
    const outdated = [Table.validators, Table.params].flatMap((table) =>
      [...this.#store.range(wholeTable(table))].map(({ key }) => ({ key, value: undefined })),
    );
    return this.#store.write([
      ...outdated,
      { key: bytesKey(Table.genesis), value: genesisHash },
      putValidators(state.height, state.validators),
      putValidators(state.height + 1, state.nextValidators),
      putParams(state.height, state.params),
    ]);
  }

  /** Keeps an undecided block, once. If all who precommit a block could lose it, so could the chain. */
  stage({ block, id, bytes }: SealedBlock): Promise<void> {
    const key = blockKey(block.header.height, id);
    const known = this.#staged.get(mapKey(key));
    if (known) return known.written;
    const written = this.#store.write([{ key, value: bytes }]);
    this.#staged.set(mapKey(key), { key, written });
    return written;
  }

  stagedBytes(height: number, id: BlockId): Uint8Array | undefined {
    return this.#store.get(blockKey(height, id));
  }

  async save(executed: ExecutedBlock): Promise<void> {
    const { block, id, bytes } = executed.sealed;
    const key = blockKey(block.header.height, id);
    const changes = [...blockRecords(executed), ...stateRecords(executed)];
    const staged = this.#staged.get(mapKey(key));
    if (staged) await staged.written;
    else changes.push({ key, value: bytes });
    this.#staged.delete(mapKey(key));
    for (const loser of this.#staged.values()) changes.push({ key: loser.key, value: undefined });
    this.#staged.clear();
    await this.#store.write(changes);
  }

  #tip(): ChainTip | undefined {
    const bytes = this.#store.get(bytesKey(Table.tip));
    return bytes && ChainTip.decode(bytes);
  }
}
