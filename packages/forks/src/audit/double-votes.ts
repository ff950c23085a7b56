import { equalBlockIds, type Validator, type Vote, votesOf } from "@quorate/types";
import type { Fork } from "../fork.ts";

/** Finds those who signed two different votes of one type in one round. Nil is a vote too. */
export class DoubleVotes {
  /** Each offender's first offence, by its index in the set. */
  readonly offences = new Map<number, readonly Vote[]>();
  private readonly firstVotes = new Map<string, Vote>();
  private power = 0n;

  constructor(private readonly fork: Fork) {
    for (const commit of fork.commits) this.add(votesOf(commit));
  }

  get holdMoreThanAThird(): boolean {
    return this.power * 3n > this.fork.validators.totalPower;
  }

  /** Says whether the votes told anything new. */
  add(votes: readonly Vote[]): boolean {
    const before = this.firstVotes.size + this.offences.size;
    for (const vote of votes) {
      const index = vote.validatorIndex;
      const turn = `${vote.type} ${vote.round} ${index}`;
      const first = this.firstVotes.get(turn);
      if (!first) this.firstVotes.set(turn, vote);
      else if (!equalBlockIds(first.blockId, vote.blockId) && !this.offences.has(index)) {
        this.offences.set(index, [first, vote]);
        this.power += (this.fork.validators.validators[index] as Validator).power;
      }
    }
    return this.firstVotes.size + this.offences.size > before;
  }
}
