import { type Ballot, describeBallot, NIL } from "./ballots.ts";
import type { Knowledge } from "./knowledge.ts";
import type { Report } from "./violation.ts";

/**
 * Holds one correct validator to the rules on which the paper's proofs rest. A fork needs several
 * unlucky steps in a row; this sees the first wrong one.
 */
export class Conduct {
  readonly #signed: Ballot[] = [];

  constructor(
    private readonly knowledge: Knowledge,
    private readonly invalidValues: ReadonlySet<string>,
    private readonly report: Report,
  ) {}

  judge(ballot: Ballot): void {
    const earlier = this.#signed.filter(({ height }) => height === ballot.height);
    const rival = earlier.find(({ round, kind }) => round === ballot.round && kind === ballot.kind);
    if (rival) {
      if (rival.value === ballot.value && rival.validRound === ballot.validRound) return;
      this.report("single-signature", `${describeBallot(ballot)} follows one for ${rival.value}`);
    }
    const lock = earlier.findLast(({ kind, value }) => kind === "precommit" && value !== NIL);
    const fault = this.#faultOfRound(ballot) ?? this.#faultOfValue(ballot, lock);
    if (fault) this.report("justified-votes", `${describeBallot(ballot)} ${fault}`);
    this.#signed.push(ballot);
  }

  #faultOfRound({ height, round }: Ballot): string | undefined {
    const isOpen =
      round === 0 ||
      this.knowledge.exceeds(2n, { height, round: round - 1, kind: "precommit" }) ||
      this.knowledge.exceeds(1n, { height, round });
    return isOpen ? undefined : "is in a round that nothing opened";
  }

  #faultOfValue(ballot: Ballot, lock: Ballot | undefined): string | undefined {
    const { kind, height, round, value, validRound } = ballot;
    if (value === NIL) return undefined;
    if (this.invalidValues.has(value)) return "is for an invalid block";
    const polkas = this.knowledge.quorumRounds(height, "prevote", value);
    const isBacked = (claimed: number): boolean => claimed === -1 || polkas.includes(claimed);
    if (kind === "precommit") {
      return polkas.includes(round) ? undefined : "has no quorum of prevotes behind it";
    }
    if (kind === "proposal") {
      if (lock && validRound < lock.round) return `ignores the valid value of round ${lock.round}`;
      return isBacked(validRound) ? undefined : "claims a valid round without its prevotes";
    }
    const proposals = this.knowledge.matching({ height, round, kind: "proposal", value });
    if (!proposals.some((proposal) => isBacked(proposal.validRound))) {
      return "has no proposal behind it, or believes a valid round without its prevotes";
    }
    const isFree =
      !lock || lock.value === value || polkas.some((at) => at >= lock.round && at < round);
    return isFree ? undefined : `breaks the lock on ${lock.value} of round ${lock.round}`;
  }
}
