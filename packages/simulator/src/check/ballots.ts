// The checkers keep their own books. They call none of the code that they check, and need no
// cryptography: a signature is genuine if the simulator saw a key make it.
import { mapKey, toHex } from "@quorate/crypto";
import type * as pb from "@quorate/proto/types";

export type Kind = "proposal" | "prevote" | "precommit";

export const NIL = "nil";

/** Something that a validator signed. */
export interface Ballot {
  readonly validator: number;
  readonly kind: Kind;
  readonly height: number;
  readonly round: number;
  /** The start of the block's hash, or `NIL`. */
  readonly value: string;
  /** -1 except in a proposal of an earlier round's block. */
  readonly validRound: number;
}

export function valueOfHash(hash: Uint8Array | undefined): string {
  return hash?.length ? toHex(hash.subarray(0, 8)) : NIL;
}

export function describeBallot({ validator, kind, height, round, value }: Ballot): string {
  return `v${validator}'s ${kind} for ${value} at height ${height}, round ${round}`;
}

/** Every signature that any key has made. */
export class Ballots {
  readonly #bySignature = new Map<string, Ballot>();

  record(signature: Uint8Array, ballot: Ballot): void {
    this.#bySignature.set(mapKey(signature), ballot);
  }

  bySignature(signature: Uint8Array): Ballot | undefined {
    return this.#bySignature.get(mapKey(signature));
  }

  /** Undefined for a forgery. */
  find({ signature, height, round, blockId }: pb.Vote | pb.Proposal): Ballot | undefined {
    const ballot = this.bySignature(signature);
    const isFaithful =
      ballot?.height === height &&
      ballot.round === round &&
      ballot.value === valueOfHash(blockId?.hash);
    return isFaithful ? ballot : undefined;
  }
}
