import * as pb from "@quorate/proto/types";
import { type BlockId, blockIdFromProto, checkCompleteBlockId } from "./block-id.ts";
import { check, required } from "./invalid-data.ts";
import { checkSignatureLength, lengthPrefixed } from "./signing.ts";
import { timeFromProto, timeToProto } from "./time.ts";

/** What a proposal's signature covers, beside the chain id. */
export interface ProposalContent {
  readonly height: number;
  readonly round: number;
  /** The round in which a quorum prevoted this block, or -1 for a fresh one. */
  readonly validRound: number;
  readonly blockId: BlockId;
  readonly timestamp: bigint;
}

export interface Proposal extends ProposalContent {
  readonly signature: Uint8Array;
}

export function proposalToProto(proposal: Proposal): pb.Proposal {
  return {
    ...proposal,
    type: pb.SignedMsgType.PROPOSAL,
    timestamp: timeToProto(proposal.timestamp),
  };
}

export function proposalFromProto(proto: pb.Proposal | undefined): Proposal {
  const { type, height, round, validRound, signature, ...rest } = required(proto, "proposal");
  check(type === pb.SignedMsgType.PROPOSAL, `unknown proposal type ${type}`);
  check(height > 0, "proposal height is not positive");
  check(round >= 0, "proposal round is negative");
  check(validRound >= -1 && validRound < round, "proposal's valid round is not an earlier round");
  checkSignatureLength(signature, "proposal signature");
  const blockId = blockIdFromProto(rest.blockId);
  checkCompleteBlockId(blockId);
  const timestamp = timeFromProto(rest.timestamp);
  return { height, round, validRound, blockId, timestamp, signature };
}

export function proposalSignBytes(chainId: string, proposal: ProposalContent): Uint8Array {
  return lengthPrefixed(
    pb.CanonicalProposal.encode({
      type: pb.SignedMsgType.PROPOSAL,
      height: BigInt(proposal.height),
      round: BigInt(proposal.round),
      validRound: BigInt(proposal.validRound),
      blockId: proposal.blockId,
      timestamp: timeToProto(proposal.timestamp),
      chainId,
    }),
  );
}
