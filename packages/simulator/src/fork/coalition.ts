import type { Polka } from "@quorate/forks";
import { type BlockId, type Vote, type VoteContent, voteToProto } from "@quorate/types";
import { Forger } from "../adversary/forger.ts";
import { valueOfHash } from "../check/ballots.ts";
import type { Referee } from "../check/referee.ts";
import { seatsAt, validatorKey } from "../keys.ts";
import type { SignedVote } from "../machine/machine.ts";
import { packetOf } from "../network/packet.ts";
import type { Plan } from "../plan.ts";
import { facingPlaceOf } from "../topology.ts";
import { Mouthpiece } from "./mouthpiece.ts";

type Step = Omit<VoteContent, "timestamp">;

function keyOf(validator: number, { type, height, round, blockId }: Step): string {
  return `${validator}/${type}/${height}/${round}/${valueOfHash(blockId?.hash)}`;
}

/** The faulty validators' keys, and all that they know. They hear each vote as it is signed. */
export class Coalition {
  readonly mouthpiece = new Mouthpiece();
  /** Every polka that they have brought about. */
  readonly polkas: Polka[] = [];
  /** The highest round that they have voted in, at any height. */
  lastRound = 0;
  readonly #votes = new Map<string, Vote>();

  constructor(
    readonly members: readonly number[],
    readonly plan: Plan,
    private readonly referee: Referee,
  ) {}

  forger(member: number): Forger {
    return new Forger(member, this.plan, this.referee);
  }

  overhear(validator: number, vote: SignedVote): void {
    this.#votes.set(keyOf(validator, vote), {
      ...vote,
      validatorAddress: validatorKey(validator).address,
      validatorIndex: seatsAt(this.plan, vote.height).indexOf(validator),
    });
  }

  seated(validators: readonly number[], height: number): number[] {
    return seatsAt(this.plan, height).filter((validator) => validators.includes(validator));
  }

  /** Undefined until each of these that has a seat has cast the vote. */
  heard(validators: readonly number[], step: Step): Vote[] | undefined {
    const votes = this.seated(validators, step.height).map((validator) =>
      this.#votes.get(keyOf(validator, step)),
    );
    return votes.every((vote) => vote !== undefined) ? votes : undefined;
  }

  sign(content: VoteContent): Vote[] {
    this.lastRound = Math.max(this.lastRound, content.round);
    return this.seated(this.members, content.height).map((member) => {
      const key = keyOf(member, content);
      const vote = this.#votes.get(key) ?? this.forger(member).vote(content);
      this.#votes.set(key, vote);
      return vote;
    });
  }

  /** With over a third of the power behind them, votes also draw a node into their round. */
  show(validators: readonly number[], votes: readonly Vote[]): void {
    const packet = packetOf({ $case: "certificate", value: { votes: votes.map(voteToProto) } });
    this.mouthpiece.say((votes[0] as Vote).height, this.placesOf(validators), packet);
  }

  offer(validators: readonly number[], height: number, ids: readonly BlockId[]): void {
    const offers = ids.map((blockId) => ({ blockId, pushed: false }));
    const packet = packetOf({ $case: "offers", value: { height, offers } });
    this.mouthpiece.say(height, this.placesOf(validators), packet);
  }

  placesOf(validators: readonly number[]): number[] {
    return validators.map((validator) => facingPlaceOf(this.plan, validator));
  }
}
