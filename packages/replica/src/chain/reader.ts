import { concatBytes, utf8 } from "@quorate/crypto";
import { TxOutcomes } from "@quorate/proto/store";
import * as pb from "@quorate/proto/types";
import { bytesKey, heightKey, type KeyValueStore } from "@quorate/storage";
import {
  type BlockId,
  type BlockMeta,
  blockMetaFromProto,
  type Commit,
  commitFromProto,
  type Evidence,
  offenceOf,
} from "@quorate/types";
import { History } from "./history.ts";
import { Table } from "./tables.ts";

export function blockKey(height: number, id: BlockId): Uint8Array {
  return concatBytes([heightKey(Table.block, height), id.parts.hash]);
}

export function offenceKey(evidence: Evidence): Uint8Array {
  return bytesKey(Table.offence, utf8(offenceOf(evidence)));
}

/** Reads committed heights. To ask for any other is a bug, so callers check the range first. */
export class ChainReader extends History {
  readonly #store: KeyValueStore;

  constructor(
    store: KeyValueStore,
    readonly firstHeight: number,
  ) {
    super(store);
    this.#store = store;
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

  /** A commit for the block, with its vote extensions where the height has them. */
  seenCommit(height: number): Commit {
    const seen = this.#store.get(heightKey(Table.seenCommit, height));
    return commitFromProto(pb.Commit.decode(seen ?? this.#read(Table.commit, height)));
  }

  /** An encoded ResponseFinalizeBlock. */
  resultsBytes(height: number): Uint8Array {
    return this.#read(Table.results, height);
  }

  outcomes(height: number): TxOutcomes {
    return TxOutcomes.decode(this.#read(Table.outcomes, height));
  }

  hasEvidence(hash: Uint8Array): boolean {
    return this.#store.get(bytesKey(Table.evidence, hash)) !== undefined;
  }

  hasOffence(evidence: Evidence): boolean {
    return this.#store.get(offenceKey(evidence)) !== undefined;
  }

  #read(table: string, height: number): Uint8Array {
    const bytes = this.#store.get(heightKey(table, height));
    if (!bytes) throw new Error(`the chain store has no record "${table}" for height ${height}`);
    return bytes;
  }
}
