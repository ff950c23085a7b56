import type { Certificate, Signed } from "../kit/index.ts";
import type { Claim, Proof } from "./claims.ts";
import type { Payment } from "./coins.ts";

export interface Block {
  readonly kind: "block";
  /** The block before, or at height 1 the revision's name. */
  readonly parent: string;
  readonly payload: string;
  readonly payments: readonly Payment[];
  /** These cost their culprits the deposit, even if they are too few to be replaced. */
  readonly proofs: readonly Proof[];
  /** Blocks of earlier revisions that came too late for their membership change. */
  readonly late: readonly Commit[];
}

/** What one member asks of a change: proofs and blocks to exclude and merge, or whom to include. */
export interface Wishes {
  readonly proofs: readonly Proof[];
  readonly commits: readonly Commit[];
  readonly candidates: readonly number[];
}

export interface List {
  readonly signed: Signed<Claim>;
  readonly wishes: Wishes;
}

/** Tendermint decides one proposal, not a union, so a proposal holds a quorum of lists. */
export interface Bundle {
  readonly kind: "bundle";
  readonly lists: readonly List[];
  /** These stand in for their culprits' lists. */
  readonly proofs: readonly Proof[];
}

export type Value = Block | Bundle;

export interface Commit {
  readonly certificate: Certificate<Claim>;
  /** These stand in for their culprits' precommits. */
  readonly proofs: readonly Proof[];
  readonly value: Value;
}

export interface Proposal {
  readonly signed: Signed<Claim>;
  readonly value: Value;
}

export type Body =
  /** A member's own, or those that it relays. */
  | { readonly kind: "proposals"; readonly proposals: readonly Proposal[] }
  | { readonly kind: "votes"; readonly votes: readonly Signed<Claim>[] }
  | { readonly kind: "proofs"; readonly proofs: readonly Proof[] }
  | { readonly kind: "commit"; readonly commit: Commit; readonly statement?: Signed<Claim> }
  | { readonly kind: "list"; readonly list: List };

export type Message = Body & { readonly chain: string };
