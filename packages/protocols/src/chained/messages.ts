import {
  type Block,
  type Certificate,
  GENESIS,
  hashOf,
  isGenuine,
  quorumOf,
  type Seat,
  type Signature,
  type Signed,
  type Subject,
  sign,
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

function idOf({ parent, slot, payload, lockQC }: Omit<ChainedBlock, "id" | "signature">): string {
  return hashOf(parent, slot, payload, lockQC.block);
}

/** Signs and checks blocks, votes and their certificates. */
export class Notary {
  constructor(
    private readonly seat: Seat,
    /** Table II leaves the type of a vote out of its signature. */
    private readonly signsType = true,
  ) {}

  block(parent: string, slot: number, lockQC: PoLC): ChainedBlock {
    const body = { parent, slot, lockQC, payload: this.seat.payload() };
    const id = idOf(body);
    return { ...body, id, signature: sign(this.seat, { type: "proposal", id }).signature };
  }

  ballot(target: Target, precommits: boolean): Ballot {
    const { signer, signature } = sign(this.seat, this.#subject(target, precommits));
    return { signer, signature, precommits };
  }

  isBlock(block: ChainedBlock): boolean {
    const { id, slot, payload, signature, lockQC } = block;
    const signer = proposerOf(slot, this.seat.size);
    return (
      id === idOf(block) &&
      isGenuine(this.seat, { subject: { type: "proposal", id }, signer, signature }) &&
      this.seat.isValid(payload) &&
      lockQC.height < slot &&
      this.isPoLC(lockQC)
    );
  }

  isBallot(target: Target, { signer, signature, precommits }: Ballot): boolean {
    return isGenuine(this.seat, { subject: this.#subject(target, precommits), signer, signature });
  }

  isPoLC(polc: PoLC): boolean {
    const { block, height, ballots } = polc;
    if (height === 0) return block === ROOT.id && ballots.length === 0;
    return (
      ballots.length === quorumOf(this.seat.size) &&
      new Set(ballots.map(({ signer }) => signer)).size === ballots.length &&
      ballots.every((ballot) => this.isBallot(polc, ballot))
    );
  }

  #subject({ block, height }: Target, precommits: boolean): Subject {
    return this.signsType ? { block, height, precommits } : { block, height };
  }
}
