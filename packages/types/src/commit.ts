import { ADDRESS_BYTES, merkleRoot, NO_BYTES } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import {
  type BlockId,
  blockIdFromProto,
  checkBlockId,
  equalBlockIds,
  isZeroBlockId,
  ZERO_BLOCK_ID,
} from "./block-id.ts";
import { type Header, headerFromProto, headerToProto } from "./header.ts";
import { check, checkLength, required } from "./invalid-data.ts";
import { checkSignatureLength } from "./signing.ts";
import { timeFromProto, timeToProto, ZERO_TIME } from "./time.ts";
import type { Vote } from "./vote.ts";

/** ABSENT (1), COMMIT (2: voted for the block) or NIL (3). */
export const BlockIdFlag: typeof pb.BlockIdFlag = pb.BlockIdFlag;
export type BlockIdFlag = pb.BlockIdFlag;

export const MAX_VALIDATORS = 10_000;

export interface CommitSig {
  readonly flag: BlockIdFlag;
  readonly validatorAddress: Uint8Array;
  readonly timestamp: bigint;
  readonly signature: Uint8Array;
  /** Empty except in an extended commit. A block's commit is never extended. */
  readonly extension: Uint8Array;
  readonly extensionSignature: Uint8Array;
}

/** The precommits that decided a block: a slot for each validator, in the set's order. */
export interface Commit {
  readonly height: number;
  readonly round: number;
  readonly blockId: BlockId;
  readonly signatures: readonly CommitSig[];
}

export interface SignedHeader {
  readonly header: Header;
  readonly commit: Commit;
}

export const ABSENT_SIG: CommitSig = {
  flag: BlockIdFlag.ABSENT,
  validatorAddress: NO_BYTES,
  timestamp: ZERO_TIME,
  signature: NO_BYTES,
  extension: NO_BYTES,
  extensionSignature: NO_BYTES,
};

/** What the first block holds as its last commit. */
export const EMPTY_COMMIT: Commit = { height: 0, round: 0, blockId: ZERO_BLOCK_ID, signatures: [] };

export function checkCommitSig(sig: CommitSig): void {
  if (sig.extension.length + sig.extensionSignature.length > 0) {
    check(sig.flag === BlockIdFlag.COMMIT, "only a precommit for a block may have an extension");
    checkSignatureLength(sig.extensionSignature, "commit's extension signature");
  }
  if (sig.flag === BlockIdFlag.ABSENT) {
    const isBlank = sig.validatorAddress.length + sig.signature.length === 0;
    check(isBlank && sig.timestamp === ZERO_TIME, "an absent validator's commit slot is not blank");
    return;
  }
  const isKnown = sig.flag === BlockIdFlag.COMMIT || sig.flag === BlockIdFlag.NIL;
  check(isKnown, `unknown block id flag ${sig.flag}`);
  checkLength(sig.validatorAddress, ADDRESS_BYTES, "commit's validator address");
  checkSignatureLength(sig.signature, "commit signature");
}

/** The rules that need nothing but the commit. */
export function checkCommit(commit: Commit): void {
  check(Number.isSafeInteger(commit.height) && commit.height >= 0, "commit height is out of range");
  check(commit.round >= 0, "commit round is negative");
  checkBlockId(commit.blockId);
  check(commit.signatures.length <= MAX_VALIDATORS, "commit has too many signatures");
  for (const sig of commit.signatures) checkCommitSig(sig);
  if (commit.height === 0) return;
  check(!isZeroBlockId(commit.blockId), "commit is for no block");
  check(commit.signatures.length > 0, "commit has no signatures");
}

function commitSigToProto(sig: CommitSig): pb.CommitSig {
  return { ...sig, timestamp: timeToProto(sig.timestamp) };
}

export function commitToProto(commit: Commit): pb.Commit {
  return { ...commit, signatures: commit.signatures.map(commitSigToProto) };
}

export function commitFromProto(proto: pb.Commit | undefined): Commit {
  const { height, round, blockId, signatures } = required(proto, "commit");
  const commit = {
    height,
    round,
    blockId: blockIdFromProto(blockId),
    signatures: signatures.map((sig) => ({ ...sig, timestamp: timeFromProto(sig.timestamp) })),
  };
  checkCommit(commit);
  return commit;
}

export function signedHeaderToProto({ header, commit }: SignedHeader): pb.SignedHeader {
  return { header: headerToProto(header), commit: commitToProto(commit) };
}

export function signedHeaderFromProto(proto: pb.SignedHeader | undefined): SignedHeader {
  const { header, commit } = required(proto, "signed header");
  return { header: headerFromProto(header), commit: commitFromProto(commit) };
}

export function withoutExtensions(commit: Commit): Commit {
  const signatures = commit.signatures.map((sig) => {
    return { ...sig, extension: NO_BYTES, extensionSignature: NO_BYTES };
  });
  return { ...commit, signatures };
}

export function commitHash(commit: Commit): Uint8Array {
  const { signatures } = withoutExtensions(commit);
  return merkleRoot(signatures.map((sig) => pb.CommitSig.encode(commitSigToProto(sig)).finish()));
}

/** The precommits in a commit, for its block or for nil. Absent validators give none. */
export function votesOf({ height, round, blockId, signatures }: Commit): Vote[] {
  const votes: Vote[] = [];
  // Spelled out, since rest and spread here took a twentieth of a block sync's time.
  for (const [validatorIndex, sig] of signatures.entries()) {
    if (sig.flag === BlockIdFlag.ABSENT) continue;
    votes.push({
      type: "precommit",
      height,
      round,
      blockId: sig.flag === BlockIdFlag.COMMIT ? blockId : undefined,
      timestamp: sig.timestamp,
      validatorAddress: sig.validatorAddress,
      validatorIndex,
      signature: sig.signature,
      extension: sig.extension,
      extensionSignature: sig.extensionSignature,
    });
  }
  return votes;
}

/** A commit has no way to hold a precommit for another block, so that counts as absent. */
export function commitSigOf(precommit: Vote | undefined, decided: BlockId): CommitSig {
  if (!precommit) return ABSENT_SIG;
  const { blockId, validatorAddress, timestamp, signature } = precommit;
  if (blockId && !equalBlockIds(blockId, decided)) return ABSENT_SIG;
  const flag = blockId ? BlockIdFlag.COMMIT : BlockIdFlag.NIL;
  const { extension, extensionSignature } = precommit;
  return { flag, validatorAddress, timestamp, signature, extension, extensionSignature };
}
