import { merkleRoot, sha256, toHex } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import { required } from "../invalid-data.ts";
import { type AttackEvidence, attackFromProto, attackHash, attackToProto } from "./attack.ts";
import {
  type DuplicateVoteEvidence,
  duplicateVoteFromProto,
  duplicateVoteToProto,
} from "./duplicate-vote.ts";

export type Evidence = DuplicateVoteEvidence | AttackEvidence;

/** The height whose validators are accused, and from which the evidence ages. */
export function evidenceHeight(evidence: Evidence): number {
  return evidence.kind === "duplicate-vote" ? evidence.voteA.height : evidence.commonHeight;
}

/** Equal for all evidence of one offence, whichever votes or common height it holds. */
export function offenceOf(evidence: Evidence): string {
  if (evidence.kind === "light-client-attack") {
    return `attack/${toHex(evidence.conflicting.commit.blockId.hash)}`;
  }
  const { height, round, type, validatorAddress } = evidence.voteA;
  return `${height}/${round}/${type}/${toHex(validatorAddress)}`;
}

export function evidenceToProto(evidence: Evidence): pb.Evidence {
  return evidence.kind === "duplicate-vote"
    ? { sum: { $case: "duplicateVote", value: duplicateVoteToProto(evidence) } }
    : { sum: { $case: "lightClientAttack", value: attackToProto(evidence) } };
}

export function evidenceFromProto(proto: pb.Evidence): Evidence {
  const sum = required(proto.sum, "a known kind of evidence");
  return sum.$case === "duplicateVote"
    ? duplicateVoteFromProto(sum.value)
    : attackFromProto(sum.value);
}

function hashedBytes(evidence: Evidence): Uint8Array {
  return evidence.kind === "duplicate-vote"
    ? pb.DuplicateVoteEvidence.encode(duplicateVoteToProto(evidence)).finish()
    : pb.LightClientAttackEvidence.encode(attackToProto(evidence)).finish();
}

/** An attack's hash leaves out its signatures, so a forgery can have the hash of a real piece. */
export function evidenceHash(evidence: Evidence): Uint8Array {
  return evidence.kind === "duplicate-vote" ? sha256(hashedBytes(evidence)) : attackHash(evidence);
}

export function evidenceListHash(list: readonly Evidence[]): Uint8Array {
  return merkleRoot(list.map(hashedBytes));
}

/** What the list counts towards `evidence.max_bytes`: the sum of what its items count. */
export function evidenceListBytes(list: readonly Evidence[]): number {
  return pb.EvidenceList.encode({ evidence: list.map(evidenceToProto) }).finish().length;
}
