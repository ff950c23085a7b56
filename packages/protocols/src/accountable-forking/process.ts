import {
  type Block,
  broadcast,
  type Effect,
  type Input,
  type Machine,
  type Seat,
  type Signed,
  send,
  sign,
  timer,
} from "../kit/index.ts";
import { BallotBox } from "./ballot-box.ts";
import { Ledger } from "./ledger.ts";
import {
  epochMsOf,
  isProposal,
  leaderOf,
  type Message,
  majorityOf,
  type Proposal,
  proposalOf,
  type Vote,
  voteFor,
} from "./messages.ts";

type Effects = Effect<Message>[];

/** Streamlet with majorities. Relaying each new message makes the broadcast reliable. */
export class AccountableForking implements Machine<Message> {
  readonly #box: BallotBox;
  readonly #ledger: Ledger;
  readonly #epochMs: number;
  readonly #ignoresExposed: boolean;
  readonly #seen = new Set<string>();
  #epoch = 0;
  #votedEpoch = 0;
  /** The first of the latest epoch that has one. */
  #proposal: Block | undefined;

  constructor(
    private readonly seat: Seat,
    deltaMs: number,
    printed?: string,
  ) {
    this.#ignoresExposed = printed === "ignore-exposed";
    this.#box = new BallotBox(seat);
    this.#ledger = new Ledger(this.#box, majorityOf(seat.size), this.#ignoresExposed);
    this.#epochMs = epochMsOf(deltaMs);
  }

  get exposed(): ReadonlySet<number> {
    return this.#box.exposed;
  }

  /** Any vote may yet expose its signer, so none can be dropped. */
  get buffered(): number {
    return this.#seen.size + this.#box.size;
  }

  handle(input: Input<Message>, nowMs: number): Effects {
    this.#epoch = Math.floor(nowMs / this.#epochMs) + 1;
    if (input.kind !== "message") return this.#beginEpoch();
    const { message } = input;
    const isNew =
      message.kind === "proposal" ? this.#takeProposal(message) : this.#takeVote(message.vote);
    if (!isNew) return [];
    return [broadcast(message), ...this.#ledger.finalize(), ...this.#vote()];
  }

  /** The leader extends a longest notarized chain. */
  #beginEpoch(): Effects {
    const next = timer(this.#epoch * this.#epochMs, "epoch");
    if (leaderOf(this.#epoch, this.seat.size) !== this.seat.index) return [next];
    const parent = this.#ledger.longestBefore(this.#epoch);
    return [next, this.#own(proposalOf(this.seat, parent.id, this.#epoch))];
  }

  /** One vote an epoch, for the leader's first proposal, if it extends a longest notarized chain. */
  #vote(): Effects {
    const block = this.#proposal;
    if (block?.slot !== this.#epoch || this.#votedEpoch >= this.#epoch) return [];
    if (this.exposed.has(leaderOf(this.#epoch, this.seat.size))) return [];
    if (!this.#ledger.extendsALongestChain(block)) return [];
    this.#votedEpoch = this.#epoch;
    const vote = sign(this.seat, voteFor(block, this.#ledger.proposed.depthOf(block.id)));
    return [this.#own({ kind: "vote", vote })];
  }

  #takeProposal(proposal: Proposal): boolean {
    const { block } = proposal;
    if (this.#seen.has(block.id) || block.slot > this.#epoch) return false;
    if (this.#isShutOut(leaderOf(block.slot, this.seat.size))) return false;
    if (!isProposal(this.seat, proposal)) return false;
    this.#seen.add(block.id);
    if (block.slot > (this.#proposal?.slot ?? 0)) this.#proposal = block;
    for (const { id } of this.#ledger.proposed.add(block)) this.#ledger.notarize(id);
    return true;
  }

  #takeVote(vote: Signed<Vote>): boolean {
    if (vote.subject.epoch > this.#epoch || this.#isShutOut(vote.signer)) return false;
    if (!this.#box.add(vote)) return false;
    this.#ledger.notarize(vote.subject.block);
    return true;
  }

  #isShutOut(signer: number): boolean {
    return this.#ignoresExposed && this.exposed.has(signer);
  }

  /** Its own message goes out once, as the relay of its own copy. */
  #own(message: Message): Effect<Message> {
    return send(this.seat.index, message);
  }
}
