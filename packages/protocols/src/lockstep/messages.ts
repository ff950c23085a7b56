import {
  type Certificate,
  certifies,
  hashOf,
  isGenuine,
  type Seat,
  type Signed,
  sign,
} from "../kit/index.ts";

export type Vote = {
  readonly type: "stage-1" | "stage-2";
  readonly height: number;
  readonly round: number;
  readonly block: string;
};

type Propose = {
  readonly type: "propose";
  readonly height: number;
  readonly round: number;
  readonly block: string;
  /** Signed, so that nobody can pass the proposal on with another certificate. */
  readonly rank: number;
};

/** The lecture's pair (B, Q). */
export interface Candidate {
  readonly payload: string;
  readonly certificate: Certificate<Vote> | null;
}

export interface Proposal extends Signed<Propose>, Candidate {}

export type Message =
  | { readonly kind: "propose"; readonly proposal: Proposal }
  | { readonly kind: "vote"; readonly vote: Signed<Vote> }
  | { readonly kind: "candidate"; readonly candidate: Candidate };

export function leaderOf(round: number, size: number): number {
  return round % size;
}

/** Definition 4.1. */
export function twoThirdsOf(size: number): number {
  return Math.ceil((2 * size) / 3);
}

/** By round and then stage, above 0 for no certificate. */
export function rankOf(candidate: Candidate | undefined): number {
  const subject = candidate?.certificate?.subject;
  return subject ? 2 * subject.round + (subject.type === "stage-1" ? 1 : 2) : 0;
}

export function proposalOf(seat: Seat, height: number, round: number, of: Candidate): Proposal {
  const { payload, certificate } = of;
  const [block, rank] = [hashOf(payload), rankOf(of)];
  const signed = sign<Propose>(seat, { type: "propose", height, round, block, rank });
  return { ...signed, payload, certificate };
}

export function voteOf(seat: Seat, subject: Vote): Message {
  return { kind: "vote", vote: sign(seat, subject) };
}

export function isVote({ type }: Vote): boolean {
  return type === "stage-1" || type === "stage-2";
}

export function isCertified(seat: Seat, { payload, certificate }: Candidate): boolean {
  return (
    certificate !== null &&
    isVote(certificate.subject) &&
    certifies(seat, certificate, twoThirdsOf(seat.size)) &&
    certificate.subject.block === hashOf(payload)
  );
}

/** Signed by its round's leader, for a valid block, with no certificate or one for that block. */
export function isWellFormed(seat: Seat, proposal: Proposal): boolean {
  const { subject, signer, payload, certificate } = proposal;
  return (
    subject.type === "propose" &&
    signer === leaderOf(subject.round, seat.size) &&
    isGenuine(seat, proposal) &&
    subject.block === hashOf(payload) &&
    seat.isValid(payload) &&
    subject.rank === rankOf(proposal) &&
    (!certificate || (certificate.subject.height === subject.height && isCertified(seat, proposal)))
  );
}
