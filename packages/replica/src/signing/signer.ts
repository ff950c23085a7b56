import type { Step } from "@quorate/consensus";
import type { PublicKey } from "@quorate/crypto";
import {
  type BlockId,
  isExtendable,
  type Proposal,
  type ProposalContent,
  type Vote,
  type VoteContent,
} from "@quorate/types";

export interface SigningPosition {
  readonly height: number;
  readonly round: number;
  readonly step: Step;
}

/** As CometBFT numbers them in its signing record. */
export const STEP_NUMBERS: Readonly<Record<Step, number>> = {
  propose: 1,
  prevote: 2,
  precommit: 3,
};

export function stepNumbered(number: number): Step | undefined {
  return (["propose", "prevote", "precommit"] as const)[number - 1];
}

export function comparePositions(a: SigningPosition, b: SigningPosition): number {
  return a.height - b.height || a.round - b.round || STEP_NUMBERS[a.step] - STEP_NUMBERS[b.step];
}

export interface LastSigned extends SigningPosition {
  /** Undefined for nil, or where the record does not say. */
  readonly blockId: BlockId | undefined;
}

/** The signer will not sign this. It costs the vote, and the node goes on. */
export class SigningRefused extends Error {
  override readonly name: string = "SigningRefused";
}

/** A remote signer gave no signature this time. Asking again is safe, and may succeed. */
export class SignerUnavailable extends SigningRefused {
  override readonly name = "SignerUnavailable";
}

export function refuseStrayExtension(vote: VoteContent, extension: Uint8Array | undefined): void {
  if (extension && !isExtendable(vote)) {
    throw new SigningRefused("only a precommit for a block may have an extension");
  }
}

export type VoteSignatures = Pick<Vote, "timestamp" | "signature" | "extensionSignature">;

/**
 * Signs at most one message at each position, and positions only in order. Asked again for the same
 * message at another time, it gives the first time and signature. Any failure but `SigningRefused`
 * stops the node.
 */
export interface Signer {
  readonly publicKey: PublicKey;
  readonly lastSigned: LastSigned | undefined;
  signProposal(chainId: string, proposal: ProposalContent): Promise<Proposal>;
  /** With an extension, even an empty one, that is signed too. */
  signVote(chainId: string, vote: VoteContent, extension?: Uint8Array): Promise<VoteSignatures>;
}
