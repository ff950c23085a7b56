import {
  broadcast,
  type Effect,
  type Input,
  type Machine,
  type Seat,
  Tally,
  timer,
} from "../kit/index.ts";
import {
  isWellFormed,
  leaderOf,
  type Message,
  proposalOf,
  twoThirdsOf,
  type Vote,
  voteOf,
} from "./messages.ts";

/**
 * The steps on the way to Tendermint in "Lecture 8: The Road to Tendermint": one stage of votes
 * (section 2.3), or two with no lock (section 4.3). Both fork, which is what they are here to show.
 */
export class Lockless implements Machine<Message> {
  #height = 1;
  readonly #votes: Tally<Vote>;
  readonly #payloads = new Map<string, string>();
  /** The block of each round's first proposal, and of its quorum in stage 1. */
  readonly #proposed = new Map<number, Omit<Vote, "type">>();
  readonly #certified = new Map<number, Vote>();

  constructor(
    private readonly seat: Seat,
    private readonly deltaMs: number,
    private readonly stages: 1 | 2,
  ) {
    this.#votes = new Tally(seat, twoThirdsOf(seat.size));
  }

  get buffered(): number {
    return this.#votes.size + this.#proposed.size;
  }

  handle(input: Input<Message>): Effect<Message>[] {
    if (input.kind === "message") return this.#receive(input.message);
    const tick = input.kind === "start" ? 0 : Number(input.name);
    const phases = this.stages + 1;
    const effects = this.#phase(tick % phases, Math.floor(tick / phases));
    return [...effects, timer((tick + 1) * this.deltaMs, String(tick + 1))];
  }

  #phase(phase: number, round: number): Effect<Message>[] {
    const { seat } = this;
    const height = this.#height;
    if (phase === 0) {
      if (leaderOf(round, seat.size) !== seat.index) return [];
      const fresh = { payload: seat.payload(), certificate: null };
      return [broadcast({ kind: "propose", proposal: proposalOf(seat, height, round, fresh) })];
    }
    const seen = (phase === 1 ? this.#proposed : this.#certified).get(round);
    if (seen?.height !== height) return [];
    const type = phase === 1 ? "stage-1" : "stage-2";
    return [broadcast(voteOf(seat, { type, height, round, block: seen.block }))];
  }

  #receive(message: Message): Effect<Message>[] {
    if (message.kind === "propose" && isWellFormed(this.seat, message.proposal)) {
      const { subject, payload } = message.proposal;
      this.#payloads.set(subject.block, payload);
      if (!this.#proposed.has(subject.round)) this.#proposed.set(subject.round, subject);
    }
    const subject = message.kind === "vote" && this.#votes.add(message.vote)?.subject;
    if (!subject) return [];
    if (subject.type === "stage-1") this.#certified.set(subject.round, subject);
    return subject.type === `stage-${this.stages}` ? this.#confirm(subject) : [];
  }

  /** A quorum confirms however late it comes: one who joins later cannot tell when it came. */
  #confirm({ height, block }: Vote): Effect<Message>[] {
    const payload = this.#payloads.get(block);
    if (payload === undefined || height > this.#height) return [];
    this.#height = height + 1;
    return [{ kind: "output", keep: height - 1, entries: [{ id: block, payload }] }];
  }
}
