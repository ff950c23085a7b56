import { SignedMsgType, type Vote } from "@quorate/proto/types";
import { seatsAt } from "../keys.ts";
import { type Plan, powersAt, sum } from "../plan.ts";
import type { Random } from "../random.ts";
import { type Packet, packetOf } from "./packet.ts";

/** Later rounds are left alone, so that a height ends and the next gets its turn. */
const AIMED_ROUNDS = 4;

/** What one node is not shown in one round. Validators are named by their seats. */
interface Blindfold {
  readonly proposal: boolean;
  readonly prevotes: readonly number[];
  readonly precommits: readonly number[];
}

/**
 * Aims delays at the edges of quorums. In each round it hides the proposal from a few nodes, so that
 * the vote is close, and from most nodes it hides up to a third of the votes. Each still sees enough
 * to move on, but only some see the quorum: they lock, or decide, and the rest time out.
 */
export class Aim {
  readonly #rounds = new Map<string, readonly Blindfold[]>();

  constructor(
    private readonly plan: Plan,
    private readonly random: Random,
  ) {}

  /** What the node gets now, and what it gets late or never. */
  split(packet: Packet, to: number): { prompt?: Packet; late?: Packet } {
    const { message } = packet;
    if (message?.$case === "proposal") {
      return this.#blindfold(message.value, to)?.proposal ? { late: packet } : { prompt: packet };
    }
    if (message?.$case !== "votes" && message?.$case !== "certificate") return { prompt: packet };
    const { votes } = message.value;
    const hidden = votes.filter((vote) => this.#hides(vote, to));
    if (hidden.length === 0) return { prompt: packet };
    if (message.$case === "certificate") {
      return this.random.chance(0.7) ? { prompt: packet } : { late: packet };
    }
    const batch = (chosen: Vote[]): Packet =>
      packetOf({ $case: "votes", value: { votes: chosen } });
    const shown = votes.filter((vote) => !hidden.includes(vote));
    return shown.length > 0 ? { prompt: batch(shown), late: batch(hidden) } : { late: packet };
  }

  #hides(vote: Vote, to: number): boolean {
    const blindfold = this.#blindfold(vote, to);
    const seats = vote.type === SignedMsgType.PREVOTE ? blindfold?.prevotes : blindfold?.precommits;
    return seats?.includes(vote.validatorIndex) ?? false;
  }

  #blindfold(
    { height, round }: { height: number; round: number },
    to: number,
  ): Blindfold | undefined {
    if (round >= AIMED_ROUNDS) return undefined;
    const key = `${height}/${round}`;
    const chosen = this.#rounds.get(key) ?? this.#choose(height, round);
    this.#rounds.set(key, chosen);
    return chosen[to];
  }

  #choose(height: number, round: number): Blindfold[] {
    const { plan, random } = this;
    if (random.chance(0.15)) return [];
    const seats = seatsAt(plan, height);
    const seatOf = (validator: number | undefined): number => seats.indexOf(validator ?? -1);
    // After the first round, locked validators split the vote without any help.
    const isSplit = round === 0 || random.chance(0.3);
    const uninformed = isSplit ? this.#minority(height, [...seats.keys()]) : [];
    const informed = [...seats.keys()].filter((seat) => !uninformed.includes(seat));
    const [luckyInPrevotes, luckyInPrecommits] = [random.pick([0.2, 0.35, 0.6]), 0.3];
    return plan.nodes.map(({ validator }) => {
      const others = informed.filter((seat) => seat !== seatOf(validator));
      return {
        proposal: uninformed.includes(seatOf(validator)),
        prevotes: random.chance(luckyInPrevotes) ? [] : this.#minority(height, others),
        precommits: random.chance(luckyInPrecommits) ? [] : this.#minority(height, others),
      };
    });
  }

  /** Some of the seats, with less than a third of the power. */
  #minority(height: number, candidates: readonly number[]): number[] {
    const powers = powersAt(this.plan, height);
    const seated = seatsAt(this.plan, height).map((validator) => powers[validator] as bigint);
    let power = 0n;
    return this.random.shuffled(candidates).filter((seat) => {
      const fits = 3n * (power + (seated[seat] as bigint)) < sum(powers);
      if (fits) power += seated[seat] as bigint;
      return fits;
    });
  }
}
