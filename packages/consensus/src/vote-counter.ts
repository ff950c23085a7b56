import type { Value, ValueAtRound, Vote, VoteType, VoteValue } from "./protocol.ts";

/** Distinct validators, and their power together. */
class Voters {
  readonly #members = new Set<number>();
  power = 0n;

  /** False when the validator was already counted. */
  add(validator: number, power: bigint): boolean {
    if (this.#members.has(validator)) return false;
    this.#members.add(validator);
    this.power += power;
    return true;
  }
}

class Tally {
  readonly forAnything = new Voters();
  readonly byValue = new Map<VoteValue, Voters>();
}

class RoundTally {
  readonly prevote = new Tally();
  readonly precommit = new Tally();
  readonly senders = new Voters();
}

/**
 * Weighs one height's votes. An equivocator counts once towards each of its values, because the
 * quorum that others saw may hold either vote, and once towards any total.
 */
export class VoteCounter {
  readonly #powers: readonly bigint[];
  readonly #totalPower: bigint;
  readonly #rounds = new Map<number, RoundTally>();
  readonly #quorums: Record<VoteType, ValueAtRound[]> = { prevote: [], precommit: [] };
  #highestActiveRound = -1;

  constructor(powers: readonly bigint[]) {
    this.#powers = powers;
    this.#totalPower = powers.reduce((sum, power) => sum + power, 0n);
  }

  add({ type, round, validator, value }: Vote): "counted" | "duplicate" | "conflict" {
    const power = this.#powers[validator];
    if (power === undefined) throw new RangeError(`there is no validator ${validator}`);
    const roundTally = this.#rounds.get(round) ?? new RoundTally();
    this.#rounds.set(round, roundTally);
    const tally = roundTally[type];
    const voters = tally.byValue.get(value) ?? new Voters();
    tally.byValue.set(value, voters);

    const hadQuorum = this.#isQuorum(voters);
    if (!voters.add(validator, power)) return "duplicate";
    if (value !== null && !hadQuorum && this.#isQuorum(voters)) {
      this.#quorums[type].push({ value, round });
    }
    roundTally.senders.add(validator, power);
    if (roundTally.senders.power * 3n > this.#totalPower) {
      this.#highestActiveRound = Math.max(this.#highestActiveRound, round);
    }
    return tally.forAnything.add(validator, power) ? "counted" : "conflict";
  }

  /** The paper's 2f+1 votes for one value, or for nil. */
  hasQuorumFor(type: VoteType, round: number, value: Value | null): boolean {
    return this.#isQuorum(this.#rounds.get(round)?.[type].byValue.get(value));
  }

  /** The paper's 2f+1 votes for `*`. */
  hasQuorumForAnything(type: VoteType, round: number): boolean {
    return this.#isQuorum(this.#rounds.get(round)?.[type].forAnything);
  }

  /** Every value, nil aside, that has a quorum in some round, in the order they came to. */
  quorums(type: VoteType): readonly ValueAtRound[] {
    return this.#quorums[type];
  }

  /** The highest round with the paper's f+1 senders, so with a correct one; or -1. */
  get highestActiveRound(): number {
    return this.#highestActiveRound;
  }

  #isQuorum(voters: Voters | undefined): boolean {
    return voters !== undefined && voters.power * 3n > this.#totalPower * 2n;
  }
}
