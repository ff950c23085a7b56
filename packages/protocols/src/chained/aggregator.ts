import type { Ballot, PoLC, Target } from "./messages.ts";
import type { Notary } from "./notary.ts";

/** Section IV: a proposer collects the votes for its own blocks. */
export class Aggregator {
  readonly #open = new Map<string, Target & { readonly ballots: Ballot[] }>();

  constructor(
    private readonly notary: Notary,
    private readonly quorum: number,
  ) {}

  get size(): number {
    return [...this.#open.values()].reduce((sum, { ballots }) => sum + ballots.length, 0);
  }

  open(target: Target): void {
    this.#open.set(target.block, { ...target, ballots: [] });
  }

  /** Section V: gives the first quorum, and if that was mixed, later a quorum of precommits. */
  add(block: string, ballot: Ballot): PoLC | undefined {
    const held = this.#open.get(block);
    if (!held || held.ballots.some(({ signer }) => signer === ballot.signer)) return undefined;
    if (!this.notary.isBallot(held, ballot)) return undefined;
    held.ballots.push(ballot);
    const flagged = held.ballots.filter(({ precommits }) => precommits);
    const ballots = ballot.precommits && flagged.length === this.quorum ? flagged : held.ballots;
    return ballots.length === this.quorum ? { ...held, ballots: [...ballots] } : undefined;
  }

  forgetThrough(height: number): void {
    for (const held of this.#open.values()) {
      if (held.height <= height) this.#open.delete(held.block);
    }
  }
}
