// All that a member signs, and when two signatures prove fraud.
import type { VoteType } from "@quorate/consensus";
import type { Seat, Signed } from "../kit/index.ts";

export interface Committee {
  /** Names the revision. Each change of members starts a new one, whose heights count from 1. */
  readonly chain: string;
  readonly members: readonly number[];
  /** The candidates, which follow the chain and have never been members. */
  readonly pool: readonly number[];
}

/** One consensus of a revision: a height, or a half of its membership change. */
export type Topic = number | "exclusion" | "inclusion";

export type Claim = {
  readonly chain: string;
  readonly topic: Topic;
  /** "decided" says: I decided this block, and precommitted no other at its height. */
  readonly type: VoteType | "proposal" | "list" | "decided";
  readonly round: number;
  /** Null is nil. */
  readonly block: string | null;
  /** Of a proposal: the round of its block's polka, or -1. */
  readonly proofRound?: number;
};

export interface Proof {
  readonly first: Signed<Claim>;
  readonly second: Signed<Claim>;
}

const EXCLUSIVE: readonly Claim["type"][] = ["proposal", "prevote", "precommit"];

/** Of known fields only, so that votes which are counted together fit one certificate. */
export function textOf({ chain, topic, type, round, block, proofRound }: Claim): string {
  return JSON.stringify([chain, topic, type, round, block, type === "proposal" && proofRound]);
}

export function signClaim(seat: Seat, subject: Claim): Signed<Claim> {
  return { subject, signer: seat.index, signature: seat.sign(textOf(subject)) };
}

export function isWellFormed({ chain, topic, round, block }: Claim, committee: Committee): boolean {
  const isHeight = typeof topic === "number" && Number.isSafeInteger(topic) && topic > 0;
  return (
    chain === committee.chain &&
    (isHeight || topic === "exclusion" || topic === "inclusion") &&
    Number.isSafeInteger(round) &&
    round >= 0 &&
    (block === null || typeof block === "string")
  );
}

export function isByMember(seat: Seat, committee: Committee, signed: Signed<Claim>): boolean {
  const { subject, signer, signature } = signed;
  return (
    isWellFormed(subject, committee) &&
    committee.members.includes(signer) &&
    seat.verify(signer, textOf(subject), signature)
  );
}

/** Two messages of one member for one step. Votes of different rounds prove nothing. */
export function isProof(seat: Seat, committee: Committee, { first, second }: Proof): boolean {
  const [one, other] = [first.subject, second.subject];
  return (
    first.signer === second.signer &&
    EXCLUSIVE.includes(one.type) &&
    one.type === other.type &&
    one.topic === other.topic &&
    one.round === other.round &&
    one.block !== other.block &&
    isByMember(seat, committee, first) &&
    isByMember(seat, committee, second)
  );
}

export function culpritOf(proof: Proof): number {
  return proof.first.signer;
}

/** Proofs never change the rotation, since nodes hold different ones. */
export function proposerOf({ members }: Committee, topic: Topic, round: number): number {
  const first = typeof topic === "number" ? topic - 1 : 0;
  return members[(first + round) % members.length] as number;
}
