import { certifies, quorumOf, type Seat } from "../kit/index.ts";
import type { Quorum } from "./messages.ts";

/** The bakers of one level. */
export class Committee {
  readonly quorum: number;
  readonly #members: ReadonlySet<number>;

  constructor(
    private readonly seat: Seat,
    private readonly level: number,
    readonly bakers: readonly number[],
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

  signed(certificate: Quorum): boolean {
    return (
      certificate.subject.level === this.level &&
      certificate.signatures.every(({ signer }) => this.has(signer)) &&
      certifies(this.seat, certificate, this.quorum)
    );
  }
}
