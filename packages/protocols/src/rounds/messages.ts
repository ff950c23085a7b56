import type { VoteType } from "@quorate/consensus";
import { type Certificate, hashOf, type Seat, type Signed, sign } from "../kit/index.ts";

export type Place = { readonly height: number; readonly round: number };

/** A null block is a vote for nil. */
export type Ballot = Place & { readonly type: VoteType; readonly block: string | null };

/** `proofRound` is that of the block's polka, or -1 for a fresh block. */
export type Motion = Place & {
  readonly type: "proposal";
  readonly block: string;
  readonly proofRound: number;
};

export interface ProposalMessage {
  readonly kind: "proposal";
  readonly proposal: Signed<Motion>;
  readonly payload: string;
  readonly proof: Certificate<Ballot> | undefined;
}

/** A polka or a decision with its block, or a quorum for nil. */
export interface CertificateMessage {
  readonly kind: "certificate";
  readonly certificate: Certificate<Ballot>;
  readonly payload: string | undefined;
}

export type Message =
  | ProposalMessage
  | CertificateMessage
  | { readonly kind: "vote"; readonly vote: Signed<Ballot> }
  /** A quorum of one round's precommits, which need not agree. */
  | { readonly kind: "mixed"; readonly votes: readonly Signed<Ballot>[] };

export function subjectOf(message: Message): Ballot | Motion | undefined {
  switch (message.kind) {
    case "proposal":
      return message.proposal.subject;
    case "certificate":
      return message.certificate.subject;
    case "vote":
      return message.vote.subject;
    case "mixed":
      return message.votes[0]?.subject;
  }
}

/** Heights count from 1, and rounds from 0. */
export function proposerOf({ height, round }: Place, size: number): number {
  return (height - 1 + round) % size;
}

export function idOf(height: number, payload: string): string {
  return hashOf(height, payload);
}

export function proposalOf(
  seat: Seat,
  { height, round }: Place,
  payload: string,
  proofRound = -1,
  proof?: Certificate<Ballot>,
): ProposalMessage {
  const block = idOf(height, payload);
  const proposal = sign<Motion>(seat, { type: "proposal", height, round, block, proofRound });
  return { kind: "proposal", proposal, payload, proof };
}

export function voteOf(seat: Seat, ballot: Ballot): Message {
  return { kind: "vote", vote: sign(seat, ballot) };
}
