import { type Certificate, hashOf, type Signed } from "../kit/index.ts";

/** What a baker signs. The value is `digest`, the hash of a payload, together with `parent`. */
export type Ballot = {
  readonly type: "propose" | "preendorse" | "endorse";
  readonly level: number;
  readonly round: number;
  readonly parent: string;
  readonly digest: string;
};

/** The paper's pQC or eQC, by its ballot's type. */
export type Quorum = Certificate<Ballot>;

/** A decided payload, and the endorsements that name its level, round and parent. */
export interface Block {
  readonly payload: string;
  readonly certificate: Quorum;
}

/** A payload and its preendorsements. */
export type Endorsable = Block;

export interface Proposal extends Signed<Ballot> {
  readonly kind: "propose";
  readonly payload: string;
  /** The parent's endorsements. Null at level 1. */
  readonly parentCertificate: Quorum | null;
  /** From an earlier round. Null for a fresh value. */
  readonly preendorsements: Quorum | null;
}

export interface Vote extends Signed<Ballot> {
  readonly kind: "vote";
  /** In an endorsement, those of its round. */
  readonly preendorsements: Quorum | null;
}

/** How good a node's chain is. A round of 0 stands for none. */
export interface Fitness {
  readonly level: number;
  readonly endorsableRound: number;
  readonly headRound: number;
}

export interface ChainReply {
  readonly kind: "chain";
  /** For the level of the asker's head, whose payload it has, though perhaps from another round. */
  readonly base: Quorum | null;
  readonly blocks: readonly Block[];
  /** For the level after the last block. */
  readonly endorsable: Endorsable | null;
  readonly hasMore: boolean;
}

export type Message =
  | Proposal
  | Vote
  | { readonly kind: "preendorsements"; readonly endorsable: Endorsable }
  | { readonly kind: "pull"; readonly fitness: Fitness }
  | ChainReply;

export function isSameValue(first: Ballot, second: Ballot): boolean {
  return first.digest === second.digest && first.parent === second.parent;
}

export function holdsItsPayload({ payload, certificate }: Block): boolean {
  return hashOf(payload) === certificate.subject.digest;
}
