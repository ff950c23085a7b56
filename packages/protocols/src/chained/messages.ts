import {
  type Block,
  type Certificate,
  GENESIS,
  type Signature,
  type Signed,
} from "../kit/index.ts";

export interface Target {
  readonly block: string;
  readonly height: number;
}

/** Table III: always a prevote, and with the flag also a precommit for the block's `lockQC`. */
export interface Ballot extends Signature {
  readonly precommits: boolean;
}

/** Table IV. Any quorum is a proof of lock, and one of flags alone is also a proof of commit. */
export interface PoLC extends Target {
  readonly ballots: readonly Ballot[];
}

/** Its slot is its height. */
export interface ChainedBlock extends Block {
  readonly lockQC: PoLC;
  readonly signature: string;
}

export type Timeout = { readonly type: "timeout"; readonly height: number };

export type Message =
  | { readonly kind: "proposal"; readonly block: ChainedBlock }
  | { readonly kind: "vote"; readonly block: string; readonly ballot: Ballot }
  | { readonly kind: "polc"; readonly polc: PoLC }
  | { readonly kind: "timeout"; readonly timeout: Signed<Timeout> }
  | { readonly kind: "skip"; readonly timeouts: Certificate<Timeout> }
  | { readonly kind: "fetch"; readonly block: string; readonly above: number }
  | { readonly kind: "blocks"; readonly newestFirst: readonly ChainedBlock[] };

export const ROOT_POLC: PoLC = { block: GENESIS.id, height: 0, ballots: [] };
export const ROOT: ChainedBlock = { ...GENESIS, lockQC: ROOT_POLC, signature: "" };

export function proposerOf(height: number, size: number): number {
  return height % size;
}

export function timeoutAt(height: number): Timeout {
  return { type: "timeout", height };
}

export function targetOf({ id, slot }: Block): Target {
  return { block: id, height: slot };
}

export function isProofOfCommit({ ballots }: PoLC): boolean {
  return ballots.length > 0 && ballots.every(({ precommits }) => precommits);
}
