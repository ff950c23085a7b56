// Section 4.3 of "Foundations of Blockchains, Lecture 7: The Tendermint Protocol", whose lines are
// cited. Messages are only stored: the state changes at multiples of Δ and never between them.
import {
  broadcast,
  type Effect,
  hashOf,
  type Input,
  type Machine,
  type Seat,
  timer,
} from "../kit/index.ts";
import {
  type Candidate,
  isCertified,
  leaderOf,
  type Message,
  proposalOf,
  rankOf,
  type Vote,
  voteOf,
} from "./messages.ts";
import { RoundInbox } from "./round-inbox.ts";

type Effects = Effect<Message>[];

export class Lockstep implements Machine<Message> {
  #height = 1;
  /** Undefined stands for the pending transactions, with no certificate. */
  #candidate: Candidate | undefined;
  #inbox: RoundInbox;
  /** By height, from ours on: the most recent certificate received, and one of stage 2. */
  readonly #mostRecent = new Map<number, Candidate>();
  readonly #decided = new Map<number, Candidate>();

  constructor(
    private readonly seat: Seat,
    private readonly deltaMs: number,
    /** Footnote 17's variant: vote for our own block even if it comes with an older certificate. */
    private readonly votesForOwnBlock = false,
  ) {
    this.#inbox = new RoundInbox(seat, 0);
  }

  get buffered(): number {
    return this.#inbox.size + this.#mostRecent.size + this.#decided.size;
  }

  handle(input: Input<Message>, nowMs: number): Effects {
    if (input.kind === "start") return [this.#timer(Math.max(0, Math.ceil(nowMs / this.deltaMs)))];
    const tick = input.kind === "timer" ? Number(input.name) : Math.floor(nowMs / this.deltaMs);
    const round = Math.floor(tick / 4);
    if (round > this.#inbox.round) this.#inbox = new RoundInbox(this.seat, round);
    if (input.kind === "timer") return [...this.#phase(tick % 4, round), this.#timer(tick + 1)];
    const { from, message } = input;
    this.#inbox.add(from, message);
    if (message.kind === "candidate") this.#store(message.candidate);
    if (message.kind === "propose") this.#store(message.proposal);
    return [];
  }

  #phase(phase: number, round: number): Effects {
    if (phase === 0) return [...this.#catchUp(), ...this.#propose(round)];
    if (phase === 1) return this.#voteStage1(round);
    if (phase === 2) return this.#voteStage2(round);
    const winner = this.#inbox.winner("stage-2", this.#height);
    return winner ? this.#commit(winner) : [];
  }

  /** Lines 1 to 4. */
  #propose(round: number): Effects {
    if (leaderOf(round, this.seat.size) !== this.seat.index) return [];
    const received = this.#mostRecent.get(this.#height);
    if (rankOf(received) > rankOf(this.#candidate)) this.#candidate = received;
    this.#candidate ??= { payload: this.seat.payload(), certificate: null };
    const proposal = proposalOf(this.seat, this.#height, round, this.#candidate);
    return [broadcast({ kind: "propose", proposal })];
  }

  /** Lines 5 to 9. */
  #voteStage1(round: number): Effects {
    const { proposal } = this.#inbox;
    if (proposal?.subject.height !== this.#height) return [];
    const own = this.#candidate;
    const { payload, certificate } = proposal;
    if (rankOf(proposal) >= rankOf(own)) {
      return this.#adoptAndVote({ payload, certificate }, "stage-1", round);
    }
    const isOwn = this.votesForOwnBlock && own?.payload === payload;
    return isOwn ? this.#adoptAndVote(own, "stage-1", round) : [];
  }

  /** Lines 10 to 14. */
  #voteStage2(round: number): Effects {
    const winner = this.#inbox.winner("stage-1", this.#height);
    return winner ? this.#adoptAndVote(winner, "stage-2", round) : [];
  }

  /** Lines 15 to 22. */
  #commit(candidate: Candidate): Effects {
    const { payload } = candidate;
    const height = this.#height++;
    this.#candidate = undefined;
    this.#mostRecent.delete(height);
    this.#decided.delete(height);
    return [
      broadcast({ kind: "candidate", candidate }),
      { kind: "output", keep: height - 1, entries: [{ id: hashOf(payload), payload }] },
    ];
  }

  /** Lines 23 and 24. */
  #catchUp(): Effects {
    const effects: Effects = [];
    for (let next = this.#decided.get(this.#height); next; next = this.#decided.get(this.#height)) {
      effects.push(...this.#commit(next));
    }
    return effects;
  }

  /** Line 25. */
  #store({ payload, certificate }: Candidate): void {
    if (!certificate || certificate.subject.height < this.#height) return;
    const candidate = { payload, certificate };
    const { height, type } = certificate.subject;
    const isNewer = rankOf(candidate) > rankOf(this.#mostRecent.get(height));
    const decides = type === "stage-2" && !this.#decided.has(height);
    if (!(isNewer || decides) || !isCertified(this.seat, candidate)) return;
    if (isNewer) this.#mostRecent.set(height, candidate);
    if (decides) this.#decided.set(height, candidate);
  }

  #adoptAndVote(candidate: Candidate, type: Vote["type"], round: number): Effects {
    this.#candidate = candidate;
    const subject = { type, height: this.#height, round, block: hashOf(candidate.payload) };
    return [broadcast({ kind: "candidate", candidate }), broadcast(voteOf(this.seat, subject))];
  }

  #timer(tick: number): Effect<Message> {
    return timer(tick * this.deltaMs, String(tick));
  }
}
