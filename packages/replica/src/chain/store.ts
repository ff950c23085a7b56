import { mapKey, utf8 } from "@quorate/crypto";
import { type Fork, forkToProto, type Polka } from "@quorate/forks";
import { Fork as ForkRecord } from "@quorate/proto/fork";
import * as sync from "@quorate/proto/sync";
import {
  bytesKey,
  type Change,
  heightKey,
  heightOfKey,
  type KeyValueStore,
  removal,
  wholeTable,
} from "@quorate/storage";
import { type BlockId, blockIdFromProto, type Genesis, timeFromProto } from "@quorate/types";
import type { Anchor } from "./anchor.ts";
import { blockRecords, type ExecutedBlock, stateRecords } from "./executed-block.ts";
import { putParams, putValidators } from "./history.ts";
import { type KeptHeader, putKeptHeaders } from "./kept-header.ts";
import { putPolka, sweepPolkas } from "./polkas.ts";
import { mayBeAccused, planPruning } from "./pruning.ts";
import { ChainReader } from "./reader.ts";
import { blockKey, putTip } from "./records.ts";
import type { SealedBlock } from "./sealed-block.ts";
import type { ChainState } from "./state.ts";
import { Table } from "./tables.ts";

/** Blocks, their results and the state, in one store so that a height is stored whole or not at all. */
export class ChainStore extends ChainReader {
  /** The addresses that recoveries from forks have removed. */
  readonly removedValidators: readonly Uint8Array[];
  readonly #store: KeyValueStore;
  readonly #chainId: string;
  /** The blocks stored above the tip. */
  readonly #staged = new Map<string, { key: Uint8Array; written: Promise<void> }>();
  #isPrepending = false;
  /** Changes that can wait for the next block's write. */
  #notes: Change[] = [];

  constructor(store: KeyValueStore, genesis: Genesis) {
    super(store, genesis.initialHeight);
    this.#store = store;
    this.#chainId = genesis.chainId;
    this.removedValidators = genesis.recovery?.removed ?? [];
    const start = heightKey(Table.block, (this.tip()?.height ?? 0) + 1);
    for (const { key } of store.range({ ...wholeTable(Table.block), start })) {
      this.#staged.set(mapKey(key), { key, written: Promise.resolve() });
    }
  }

  /** Undefined before the first block. */
  loadState(): ChainState | undefined {
    const tip = this.tip();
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
    return this.#store.write(this.#beginning(state, genesisHash));
  }

  /** What `noteAnchor` was last given, unless the chain has begun since. */
  notedAnchor(): sync.Anchor | undefined {
    const bytes = this.#store.get(bytesKey(Table.anchor));
    return bytes && sync.Anchor.decode(bytes);
  }

  /** A crash may come between the end of the application's restore and `saveAnchor`. */
  noteAnchor(anchor: sync.Anchor): Promise<void> {
    const value = sync.Anchor.encode(anchor).finish();
    return this.#store.write([{ key: bytesKey(Table.anchor), value }]);
  }

  /** Begins an empty store's chain at a snapshot's height. */
  async saveAnchor({ last, state }: Anchor, genesisHash: Uint8Array): Promise<void> {
    await this.#store.write([
      ...this.#beginning(state, genesisHash),
      ...[...this.#staged.values()].map(({ key }) => removal(key)),
      ...putKeptHeaders([last]),
      putTip(state),
    ]);
    this.#staged.clear();
    this.lowest = { block: state.height, header: state.lastHeight };
  }

  /** Takes the verified headers just below the lowest, highest first. */
  async prepend(headers: readonly KeptHeader[]): Promise<void> {
    const header = this.firstHeader - headers.length;
    this.#isPrepending = true;
    await this.#store.write(putKeptHeaders(headers));
    this.#isPrepending = false;
    this.lowest = { ...this.lowest, header };
  }

  /** Zero if the application has never named one. */
  appRetainHeight(): number {
    const bytes = this.#store.get(bytesKey(Table.retainHeight));
    return bytes ? Number(String.fromCharCode(...bytes)) : 0;
  }

  /** Written with the next block, or by `saveNotes`. */
  noteAppRetainHeight(height: number): void {
    this.#notes = [{ key: bytesKey(Table.retainHeight), value: utf8(`${height}`) }];
  }

  saveNotes(): Promise<void> {
    return this.#store.write(this.#notes.splice(0));
  }

  /** False when there was nothing to remove, or nothing may be removed just now. */
  async pruneSome(retainHeight: number, state: ChainState): Promise<boolean> {
    // It would leave a hole above the headers that are on their way.
    if (this.#isPrepending) return false;
    const { firstBlock, firstHeader, changes } = planPruning(
      retainHeight,
      state,
      this,
      this.#store,
    );
    // Readers go by these, so they move before anything is removed.
    this.lowest = { block: firstBlock, header: firstHeader };
    if (changes.length > 0) await this.#store.write(changes);
    return changes.length > 0;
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

  /** `hold` takes the changes in place of the disk. */
  async save(executed: ExecutedBlock, hold?: (changes: Change[]) => void): Promise<void> {
    const { block, id, bytes } = executed.sealed;
    const key = blockKey(block.header.height, id);
    const changes = [
      ...blockRecords(executed),
      ...stateRecords(executed),
      ...this.#polkaRecords(executed),
    ];
    const staged = this.#staged.get(mapKey(key));
    if (staged) await staged.written;
    else changes.push({ key, value: bytes });
    this.#staged.delete(mapKey(key));
    // After a rollback there are blocks of later heights too, which are still needed.
    for (const [name, loser] of this.#staged) {
      if (heightOfKey(loser.key) > block.header.height) continue;
      changes.push(removal(loser.key));
      this.#staged.delete(name);
    }
    changes.push(...this.#notes.splice(0));
    if (hold) hold(changes);
    else await this.#store.write(changes);
  }

  /** `polkas` are those of the height in progress, which will never be saved with a block. */
  saveFork(fork: Fork, polkas: readonly Polka[]): Promise<void> {
    const value = ForkRecord.encode(forkToProto(fork)).finish();
    return this.#store.write([{ key: bytesKey(Table.fork), value }, ...polkas.map(putPolka)]);
  }

  #polkaRecords({ polkas, state }: ExecutedBlock): Change[] {
    const hasExpired = (height: number): boolean =>
      height < this.firstHeader || !mayBeAccused(height, state, this);
    return [...polkas.map(putPolka), ...sweepPolkas(this.#store, state.lastHeight, hasExpired)];
  }

  #beginning(state: ChainState, genesisHash: Uint8Array): Change[] {
    // An earlier genesis that never made a block may have had another initial height.
    const outdated = [Table.validators, Table.params, Table.anchor].flatMap((table) =>
      [...this.#store.range(wholeTable(table))].map(({ key }) => removal(key)),
    );
    return [
      ...outdated,
      { key: bytesKey(Table.genesis), value: genesisHash },
      putValidators(state.height, state.validators),
      putValidators(state.height + 1, state.nextValidators),
      putParams(state.height, state.params),
    ];
  }
}
