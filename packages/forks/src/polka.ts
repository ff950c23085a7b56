import type { PublicKey } from "@quorate/crypto";
import {
  BlockIdFlag,
  type Commit,
  check,
  checkCompleteBlockId,
  isVoteSignedBy,
  type Vote,
  verifyCommit,
  votesOf,
} from "@quorate/types";
import type { Committee } from "./fork.ts";

/**
 * A quorum of prevotes for one block in one round. It justifies a precommit in that round, and leaving
 * a lock of that round or an earlier one. It has a commit's form and encodings, without votes for nil.
 */
export type Polka = Commit;

export function prevotesOf(polka: Polka): Vote[] {
  return votesOf(polka).map((vote) => ({ ...vote, type: "prevote" }));
}

/**
 * Throws unless a quorum of the committee prevoted the block, and every signature is right.
 * A caller that has checked some of these prevotes before passes its own `isSigned`.
 */
export function verifyPolka(
  polka: Polka,
  committee: Committee,
  isSigned = (vote: Vote, key: PublicKey): boolean => isVoteSignedBy(committee.chainId, vote, key),
): void {
  checkCompleteBlockId(polka.blockId);
  check(
    polka.signatures.every(
      ({ flag, extensionSignature }) => flag !== BlockIdFlag.NIL && extensionSignature.length === 0,
    ),
    "a justification holds a vote for nil, or an extension",
  );
  verifyCommit(polka, { ...committee, blockId: polka.blockId }, (vote, key) =>
    isSigned({ ...vote, type: "prevote" }, key),
  );
}
