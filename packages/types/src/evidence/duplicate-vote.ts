import { compareBytes, equalBytes, type PublicKey } from "@quorate/crypto";
import type * as pb from "@quorate/proto/types";
import { blockIdSortKey, equalBlockIds } from "../block-id.ts";
import { check } from "../invalid-data.ts";
import { timeFromProto, timeToProto } from "../time.ts";
import type { ValidatorSet } from "../validator-set.ts";
import {
  hasExtension,
  isVoteSignedBy,
  type Vote,
  voteFromProto,
  voteToProto,
  withoutExtension,
} from "../vote.ts";

/** Two votes of one validator, for different blocks, at one height, round and step. */
export interface DuplicateVoteEvidence {
  readonly kind: "duplicate-vote";
  readonly voteA: Vote;
  readonly voteB: Vote;
  readonly totalPower: bigint;
  readonly validatorPower: bigint;
  /** The time of the block at the votes' height. */
  readonly timestamp: bigint;
}

/** The chain as it was at the height of an offence. */
export interface OffenceScene {
  readonly chainId: string;
  readonly validators: ValidatorSet;
  readonly blockTime: bigint;
}

function compareVotes(a: Vote, b: Vote): number {
  return compareBytes(blockIdSortKey(a.blockId), blockIdSortKey(b.blockId));
}

/** The same whichever vote came first. Verify the result: this checks only the offender's place. */
export function duplicateVoteEvidence(
  first: Vote,
  second: Vote,
  scene: OffenceScene,
): DuplicateVoteEvidence {
  const offender = scene.validators.find(first.validatorAddress);
  check(offender !== undefined, `the accused was no validator at height ${first.height}`);
  const inOrder = compareVotes(first, second) < 0;
  return {
    kind: "duplicate-vote",
    voteA: withoutExtension(inOrder ? first : second),
    voteB: withoutExtension(inOrder ? second : first),
    totalPower: scene.validators.totalPower,
    validatorPower: offender.power,
    timestamp: scene.blockTime,
  };
}

/** The rule that needs nothing but the evidence, given that each vote is well formed. */
export function checkVoteOrder({ voteA, voteB }: DuplicateVoteEvidence): void {
  check(compareVotes(voteA, voteB) < 0, "evidence votes are not in order");
}

/** Throws unless the evidence proves its offence. Age and repetition are for the caller. */
export function verifyDuplicateVote(
  evidence: DuplicateVoteEvidence,
  { chainId, validators, blockTime }: OffenceScene,
  isSigned = (vote: Vote, key: PublicKey): boolean => isVoteSignedBy(chainId, vote, key),
): void {
  const { voteA: a, voteB: b } = evidence;
  const sameStep = a.height === b.height && a.round === b.round && a.type === b.type;
  check(sameStep, "evidence votes differ in height, round or type");
  check(equalBytes(a.validatorAddress, b.validatorAddress), "evidence votes have two signers");
  check(!equalBlockIds(a.blockId, b.blockId), "evidence votes are for the same block");
  checkVoteOrder(evidence);
  const offender = validators.find(a.validatorAddress);
  check(offender !== undefined, `the accused was no validator at height ${a.height}`);
  check(evidence.validatorPower === offender.power, "evidence has a wrong validator power");
  check(evidence.totalPower === validators.totalPower, "evidence has a wrong total power");
  check(evidence.timestamp === blockTime, "evidence is not dated by the block at its height");
  const signed = isSigned(a, offender.publicKey) && isSigned(b, offender.publicKey);
  check(signed, "an evidence vote has a wrong signature");
}

/**
 * True when the evidence is in the one form that `duplicateVoteEvidence` gives. A vote's signature
 * covers neither its index nor its extension, so anyone can make other forms with other hashes.
 */
export function isCanonicalDuplicateVote(
  evidence: DuplicateVoteEvidence,
  validators: ValidatorSet,
): boolean {
  return [evidence.voteA, evidence.voteB].every(
    (vote) =>
      !hasExtension(vote) && vote.validatorIndex === validators.indexOf(vote.validatorAddress),
  );
}

export function duplicateVoteToProto(evidence: DuplicateVoteEvidence): pb.DuplicateVoteEvidence {
  return {
    voteA: voteToProto(evidence.voteA),
    voteB: voteToProto(evidence.voteB),
    totalPower: evidence.totalPower,
    validatorPower: evidence.validatorPower,
    timestamp: timeToProto(evidence.timestamp),
  };
}

export function duplicateVoteFromProto(proto: pb.DuplicateVoteEvidence): DuplicateVoteEvidence {
  const [voteA, voteB] = [voteFromProto(proto.voteA), voteFromProto(proto.voteB)];
  const timestamp = timeFromProto(proto.timestamp);
  const evidence: DuplicateVoteEvidence = {
    ...proto,
    kind: "duplicate-vote",
    voteA,
    voteB,
    timestamp,
  };
  checkVoteOrder(evidence);
  return evidence;
}
