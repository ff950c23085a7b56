import * as pb from "@quorate/proto/types";
import { type Change, heightKey, heightOfKey, type KeyValueStore } from "@quorate/storage";
import {
  type ConsensusParams,
  paramsFromProto,
  paramsToProto,
  rotateProposer,
  type ValidatorSet,
  validatorSetFromProto,
  validatorSetToProto,
} from "@quorate/types";
import { Table } from "./tables.ts";

/** An unchanged set is stored this often, which bounds the turns that a read has to replay. */
export const VALIDATORS_STORED_EVERY = 64;

export function putValidators(height: number, set: ValidatorSet): Change {
  const value = pb.ValidatorSet.encode(validatorSetToProto(set)).finish();
  return { key: heightKey(Table.validators, height), value };
}

export function putParams(height: number, params: ConsensusParams): Change {
  const value = pb.ConsensusParams.encode(paramsToProto(params)).finish();
  return { key: heightKey(Table.params, height), value };
}

/** The validators and parameters of any height, up to the last that the chain has fixed. */
export class History {
  #lastRead: { readonly height: number; readonly set: ValidatorSet } | undefined;

  constructor(private readonly store: KeyValueStore) {}

  /** The keys and powers of a height that has a block. Cheap, as its priorities are left behind. */
  membersAt(height: number): ValidatorSet {
    const stored = this.#latestEntry(Table.validators, height);
    if (this.#lastRead?.height !== stored.height) {
      const set = validatorSetFromProto(pb.ValidatorSet.decode(stored.value));
      this.#lastRead = { height: stored.height, set };
    }
    return this.#lastRead.set;
  }

  validatorsAt(height: number): ValidatorSet {
    const stored = this.#latestEntry(Table.validators, height);
    let set = validatorSetFromProto(pb.ValidatorSet.decode(stored.value));
    for (let turn = stored.height; turn < height; turn++) set = rotateProposer(set);
    return set;
  }

  /** Whether the set is stored at this very height, as it is wherever it changes. */
  hasValidatorsAt(height: number): boolean {
    return this.store.get(heightKey(Table.validators, height)) !== undefined;
  }

  paramsAt(height: number): ConsensusParams {
    const { value } = this.#latestEntry(Table.params, height);
    return paramsFromProto(pb.ConsensusParams.decode(value));
  }

  #latestEntry(table: string, height: number): { height: number; value: Uint8Array } {
    const [start, end] = [heightKey(table, 0), heightKey(table, height + 1)];
    const [entry] = this.store.range({ start, end, reverse: true, limit: 1 });
    if (!entry) throw new Error(`the chain store has no record "${table}" for height ${height}`);
    return { height: heightOfKey(entry.key), value: entry.value };
  }
}
