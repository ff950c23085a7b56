import { quorumOf, type Seat, type Signed, textOf } from "../kit/index.ts";
import type { Ballot, Quorum } from "./messages.ts";

/** Makes and checks signatures. A variant may sign more than the ballot, and ask more of a vote. */
export interface Notary {
  /** `grounds` are the preendorsements that a vote rests on: its proposal's, or its own round's. */
  sign(ballot: Ballot, lock: Ballot | null, grounds: Quorum | null): string;
  /** Whether every one of these signatures counts. There may be fewer than a quorum. */
  accepts(votes: Quorum, committee: Committee): boolean;
}

export function plainNotary(seat: Seat): Notary {
  return {
    sign: (ballot) => seat.sign(textOf(ballot)),
    accepts({ subject, signatures }) {
      const text = textOf(subject);
      return signatures.every(({ signer, signature }) => seat.verify(signer, text, signature));
    },
  };
}

/** The bakers of one level. */
export class Committee {
  readonly quorum: number;
  readonly #members: ReadonlySet<number>;

  constructor(
    seat: Seat,
    readonly level: number,
    readonly bakers: readonly number[],
    private readonly notary: Notary,
  ) {
    this.#members = new Set(
      bakers.filter((it) => Number.isInteger(it) && it >= 0 && it < seat.size),
    );
    if (bakers.length === 0 || this.#members.size !== bakers.length) {
      throw new RangeError(
        `level ${level}'s committee must be distinct seats below ${seat.size}, but is [${bakers}]`,
      );
    }
    this.quorum = quorumOf(bakers.length);
  }

  has(node: number): boolean {
    return this.#members.has(node);
  }

  proposer(round: number): number {
    return this.bakers[(this.level + round - 2) % this.bakers.length] as number;
  }

  cast({ subject, signer, signature }: Signed<Ballot>): boolean {
    const vote = { subject, signatures: [{ signer, signature }] };
    return this.has(signer) && this.notary.accepts(vote, this);
  }

  signed(certificate: Quorum): boolean {
    const signers = certificate.signatures.map(({ signer }) => signer);
    return (
      certificate.subject.level === this.level &&
      signers.length >= this.quorum &&
      new Set(signers).size === signers.length &&
      signers.every((signer) => this.has(signer)) &&
      this.notary.accepts(certificate, this)
    );
  }
}
