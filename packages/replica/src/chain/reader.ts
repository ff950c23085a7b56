import { type Fork, forkFromProto, type Polka } from "@quorate/forks";
import { Fork as ForkRecord } from "@quorate/proto/fork";
import { ChainTip, TxOutcomes } from "@quorate/proto/store";
import * as pb from "@quorate/proto/types";
import { bytesKey, heightKey, heightOfKey, type KeyValueStore, wholeTable } from "@quorate/storage";
import {
  type BlockId,
  type BlockMeta,
  blockMetaFromProto,
  type Commit,
  commitFromProto,
  type Evidence,
  evidenceFromProto,
  type SignedHeader,
} from "@quorate/types";
import { History } from "./history.ts";
import { type PolkaQuery, readPolka } from "./polkas.ts";
import { blockKey, offenceKey } from "./records.ts";
import { Table } from "./tables.ts";

/** Reads committed heights. To ask for any other is a bug, so callers check the range first. */
export class ChainReader extends History {
  readonly #store: KeyValueStore;
  protected lowest: { readonly block: number; readonly header: number };

  constructor(
    store: KeyValueStore,
    readonly initialHeight: number,
  ) {
    super(store);
    this.#store = store;
    const tip = this.tip();
    const lowestIn = (table: string): number => {
      const [entry] = store.range({ ...wholeTable(table), limit: 1 });
      if (entry) return heightOfKey(entry.key);
      return tip ? tip.height + 1 : initialHeight;
    };
    this.lowest = { block: lowestIn(Table.outcomes), header: lowestIn(Table.meta) };
  }

  /** The lowest height with a block, results and parameters. If there is none, the next to come. */
  get firstBlock(): number {
    return this.lowest.block;
  }

  /** The lowest height with a header, commit, validators and evidence. */
  get firstHeader(): number {
    return this.lowest.header;
  }

  /** Undefined before the first block. */
  tip(): ChainTip | undefined {
    const bytes = this.#store.get(bytesKey(Table.tip));
    return bytes && ChainTip.decode(bytes);
  }

  meta(height: number): BlockMeta {
    return blockMetaFromProto(pb.BlockMeta.decode(this.#read(Table.meta, height)));
  }

  blockBytes(height: number, id: BlockId): Uint8Array {
    const bytes = this.#store.get(blockKey(height, id));
    if (!bytes) throw new Error(`the chain store has no block at height ${height}`);
    return bytes;
  }

  /** The commit that the next block holds, once there is one. */
  canonicalCommit(height: number): Commit | undefined {
    const bytes = this.#store.get(heightKey(Table.commit, height));
    return bytes && commitFromProto(pb.Commit.decode(bytes));
  }

  /** For a height below the tip. */
  canonicalHeader(height: number): SignedHeader {
    const commit = commitFromProto(pb.Commit.decode(this.#read(Table.commit, height)));
    return { header: this.meta(height).header, commit };
  }

  /** A commit for the block, with its vote extensions where the height has them. */
  seenCommit(height: number): Commit {
    const seen = this.#store.get(heightKey(Table.seenCommit, height));
    return commitFromProto(pb.Commit.decode(seen ?? this.#read(Table.commit, height)));
  }

  /** For a height above the tip: the commit that a rollback has left, if one has. */
  undoneCommit(height: number): Commit | undefined {
    return this.#store.get(heightKey(Table.seenCommit, height)) && this.seenCommit(height);
  }

  /** An encoded ResponseFinalizeBlock. */
  resultsBytes(height: number): Uint8Array {
    return this.#read(Table.results, height);
  }

  outcomes(height: number): TxOutcomes {
    return TxOutcomes.decode(this.#read(Table.outcomes, height));
  }

  evidenceAt(height: number): Evidence[] {
    const bytes = this.#store.get(heightKey(Table.evidenceList, height));
    return bytes ? pb.EvidenceList.decode(bytes).evidence.map(evidenceFromProto) : [];
  }

  hasEvidence(hash: Uint8Array): boolean {
    return this.#store.get(bytesKey(Table.evidence, hash)) !== undefined;
  }

  hasOffence(evidence: Evidence): boolean {
    return this.#store.get(offenceKey(evidence)) !== undefined;
  }

  /** The fork that has halted the replica, if one has. */
  fork(): Fork | undefined {
    const bytes = this.#store.get(bytesKey(Table.fork));
    return bytes && forkFromProto(ForkRecord.decode(bytes));
  }

  /** For any height. */
  justification(query: PolkaQuery): Polka | undefined {
    return readPolka(this.#store, query);
  }

  #read(table: string, height: number): Uint8Array {
    const bytes = this.#store.get(heightKey(table, height));
    if (!bytes) throw new Error(`the chain store has no record "${table}" for height ${height}`);
    return bytes;
  }
}
