import type { VoteType } from "@quorate/consensus";
import { type Certificate, quorumOf, type Seat, type Signed, Tally } from "../kit/index.ts";
import type { Ballot } from "./messages.ts";

interface Stage {
  /** The first vote of each signer. */
  readonly firsts: Map<number, Signed<Ballot>>;
  certificate?: Certificate<Ballot> | undefined;
}

/** One height's genuine votes. An equivocator counts once for each block, and once in a total. */
export class VoteLog {
  readonly #quorum: number;
  readonly #tally: Tally<Ballot>;
  readonly #stages = new Map<string, Stage>();

  constructor(
    seat: Seat,
    private readonly height: number,
  ) {
    this.#quorum = quorumOf(seat.size);
    this.#tally = new Tally(seat, this.#quorum);
  }

  get size(): number {
    return this.#tally.size;
  }

  /** Whether the vote is genuine, new and of this height. */
  add(vote: Signed<Ballot>): boolean {
    const { type, height, round } = vote.subject;
    if (height !== this.height || !Number.isSafeInteger(round) || round < 0) return false;
    if (type !== "prevote" && type !== "precommit") return false;
    const before = this.size;
    const certificate = this.#tally.add(vote);
    if (this.size === before) return false;
    const stage: Stage = this.#stages.get(`${type} ${round}`) ?? { firsts: new Map() };
    this.#stages.set(`${type} ${round}`, stage);
    if (!stage.firsts.has(vote.signer)) stage.firsts.set(vote.signer, vote);
    stage.certificate ??= certificate;
    return true;
  }

  /** A quorum for one block, or for nil. With under a third faulty there is at most one. */
  certificate(type: VoteType, round: number): Certificate<Ballot> | undefined {
    return this.#stages.get(`${type} ${round}`)?.certificate;
  }

  /** A quorum of votes for anything. */
  anyQuorum(type: VoteType, round: number): Signed<Ballot>[] | undefined {
    const firsts = this.#stages.get(`${type} ${round}`)?.firsts;
    if (!firsts || firsts.size < this.#quorum) return undefined;
    return [...firsts.values()].slice(0, this.#quorum);
  }
}
