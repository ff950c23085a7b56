import {
  ADDRESS_BYTES,
  equalBytes,
  NO_BYTES,
  type PublicKey,
  verifySignature,
} from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import {
  type BlockId,
  blockIdFromProto,
  checkCompleteBlockId,
  equalBlockIds,
  isZeroBlockId,
  ZERO_BLOCK_ID,
} from "./block-id.ts";
import { check, checkLength, required } from "./invalid-data.ts";
import { checkSignatureLength, lengthPrefixed } from "./signing.ts";
import { timeFromProto, timeToProto } from "./time.ts";

export type VoteType = "prevote" | "precommit";

/** What a vote's signature covers, beside the chain id. */
export interface VoteContent {
  readonly type: VoteType;
  readonly height: number;
  readonly round: number;
  /** Undefined for nil. */
  readonly blockId: BlockId | undefined;
  readonly timestamp: bigint;
}

export interface Vote extends VoteContent {
  readonly validatorAddress: Uint8Array;
  readonly validatorIndex: number;
  readonly signature: Uint8Array;
  /** These two are empty except in a precommit for a block, where extensions are enabled. */
  readonly extension: Uint8Array;
  readonly extensionSignature: Uint8Array;
}

const TYPE_CODES = { prevote: pb.SignedMsgType.PREVOTE, precommit: pb.SignedMsgType.PRECOMMIT };

export function isExtendable(vote: Pick<VoteContent, "type" | "blockId">): boolean {
  return vote.type === "precommit" && vote.blockId !== undefined;
}

export function hasExtension(vote: Vote): boolean {
  return vote.extension.length > 0 || vote.extensionSignature.length > 0;
}

export function withoutExtension(vote: Vote): Vote {
  return { ...vote, extension: NO_BYTES, extensionSignature: NO_BYTES };
}

/** The rules that need nothing but the vote. */
function checkVote(vote: Vote): void {
  check(vote.height > 0, "vote height is not positive");
  check(vote.round >= 0, "vote round is negative");
  check(vote.validatorIndex >= 0, "vote's validator index is negative");
  if (vote.blockId) checkCompleteBlockId(vote.blockId);
  checkLength(vote.validatorAddress, ADDRESS_BYTES, "vote's validator address");
  checkSignatureLength(vote.signature, "vote signature");
  if (hasExtension(vote)) {
    check(isExtendable(vote), "only a precommit for a block may have an extension");
    checkSignatureLength(vote.extensionSignature, "vote extension signature");
  }
}

export function voteToProto(vote: Vote): pb.Vote {
  return {
    ...vote,
    type: TYPE_CODES[vote.type],
    blockId: vote.blockId ?? ZERO_BLOCK_ID,
    timestamp: timeToProto(vote.timestamp),
  };
}

export function voteFromProto(proto: pb.Vote | undefined): Vote {
  const fields = required(proto, "vote");
  const isPrevote = fields.type === TYPE_CODES.prevote;
  check(isPrevote || fields.type === TYPE_CODES.precommit, `unknown vote type ${fields.type}`);
  const blockId = blockIdFromProto(fields.blockId);
  const vote: Vote = {
    ...fields,
    type: isPrevote ? "prevote" : "precommit",
    blockId: isZeroBlockId(blockId) ? undefined : blockId,
    timestamp: timeFromProto(fields.timestamp),
  };
  checkVote(vote);
  return vote;
}

export function voteSignBytes(chainId: string, vote: VoteContent): Uint8Array {
  return lengthPrefixed(
    pb.CanonicalVote.encode({
      type: TYPE_CODES[vote.type],
      height: BigInt(vote.height),
      round: BigInt(vote.round),
      blockId: vote.blockId,
      timestamp: timeToProto(vote.timestamp),
      chainId,
    }),
  );
}

export function extensionSignBytes(
  chainId: string,
  { extension, height, round }: Pick<Vote, "extension" | "height" | "round">,
): Uint8Array {
  return lengthPrefixed(
    pb.CanonicalVoteExtension.encode({
      extension,
      height: BigInt(height),
      round: BigInt(round),
      chainId,
    }),
  );
}

/** Leaves the extension's signature unchecked. */
export function isVoteSignedBy(chainId: string, vote: Vote, key: PublicKey): boolean {
  return verifySignature(key, voteSignBytes(chainId, vote), vote.signature);
}

/** True when one signature check serves both. Extensions are not compared. */
export function isSameSignedVote(a: Vote, b: Vote): boolean {
  return (
    a.type === b.type &&
    a.height === b.height &&
    a.round === b.round &&
    a.timestamp === b.timestamp &&
    a.validatorIndex === b.validatorIndex &&
    equalBytes(a.signature, b.signature) &&
    equalBytes(a.validatorAddress, b.validatorAddress) &&
    equalBlockIds(a.blockId, b.blockId)
  );
}
