import {
  type Block,
  broadcast,
  type Effect,
  type Input,
  type Machine,
  type Seat,
} from "../kit/index.ts";
import { BallotBox } from "./ballot-box.ts";
import { Ledger, SEARCH_TIMER } from "./ledger.ts";
import {
  GENESIS_QC,
  isQC,
  isWellFormed,
  leaderOf,
  type Message,
  outranks,
  type Proposal,
  proposalOf,
  type QC,
  voteFor,
} from "./messages.ts";
import { votingTestOf } from "./voting-test.ts";

export interface Options {
  readonly deltaMs: number;
  /** The one rule, if any, to follow as the paper prints it. */
  readonly printed?: string | undefined;
}

/** What a node has seen, and the rules that do not depend on when it acts. */
export abstract class Processor implements Machine<Message> {
  protected epoch = 0;
  protected lock = GENESIS_QC;
  protected highest = GENESIS_QC;
  /** The highest QC of the last stage. */
  protected decisive = GENESIS_QC;
  protected readonly votes: BallotBox;
  protected readonly ledger: Ledger;
  /** The first of each epoch. */
  protected readonly proposals = new Map<number, Proposal>();
  /** Proposals and votes are dropped if they are more epochs ahead than this, or two behind. */
  protected abstract readonly epochsAhead: number;
  #oldest = 1;

  constructor(
    protected readonly seat: Seat,
    protected readonly options: Options,
    protected readonly stages: number,
  ) {
    this.votes = new BallotBox(seat, stages);
    this.ledger = new Ledger(seat.index, options.deltaMs);
  }

  get buffered(): number {
    return this.votes.size + this.proposals.size;
  }

  handle(input: Input<Message>, nowMs: number): Effect<Message>[] {
    const effects =
      input.kind === "timer" && input.name.startsWith(SEARCH_TIMER)
        ? this.ledger.ask(input.name, nowMs)
        : [...this.#receive(input), ...this.act(input, nowMs)];
    effects.push(...this.confirm(), ...this.ledger.seek(this.decisive, nowMs));
    this.#forget();
    return effects;
  }

  /** The protocol's own instructions. What the input brought has been taken in. */
  protected abstract act(input: Input<Message>, nowMs: number): Effect<Message>[];

  /** Section 3 (7): the leader extends the block with the highest QC that it has seen. */
  protected propose(): Effect<Message>[] {
    if (leaderOf(this.epoch, this.seat.size) !== this.seat.index) return [];
    return [broadcast(proposalOf(this.seat, this.epoch, this.highest))];
  }

  /** Stage 1 of section 3 (7): gives the epoch's first proposal, if it deserves a vote. */
  protected consider(): Proposal | undefined {
    const proposal = this.proposals.get(this.epoch);
    if (!proposal) return undefined;
    const known = { lock: this.lock, highest: this.highest, tree: this.ledger.tree };
    const verdict = votingTestOf(this.options.printed)(proposal, known);
    this.learn(proposal.justify);
    if (verdict === "vote and release") this.lock = GENESIS_QC;
    return verdict === "refuse" ? undefined : proposal;
  }

  protected vote(stage: number, block: string): Effect<Message> {
    return broadcast(voteFor(this.seat, this.epoch, stage, block));
  }

  protected learn(qc: QC): void {
    if (outranks(qc, this.highest)) this.highest = qc;
    if (qc.subject.stage === this.stages && outranks(qc, this.decisive)) this.decisive = qc;
  }

  protected isJustified({ block, justify }: Proposal): boolean {
    return block.parent === justify.subject.block;
  }

  /** Section 3 (6): a QC of the last stage confirms its block. */
  protected confirmedBy(certified: Block): Block | undefined {
    return certified;
  }

  protected confirm(): Effect<Message>[] {
    const { tree } = this.ledger;
    const certified = tree.get(this.decisive.subject.block) ?? this.ledger.found;
    const confirmed = certified && this.confirmedBy(certified);
    return confirmed && confirmed.slot > tree.outputTip.slot ? tree.output(confirmed) : [];
  }

  #receive(input: Input<Message>): Effect<Message>[] {
    if (input.kind !== "message") return [];
    const { from, message } = input;
    if (message.kind === "request") return this.ledger.answer(from, message.block, message.after);
    if (message.kind === "blocks") this.ledger.receive(message.newestFirst);
    if (message.kind === "proposal") this.#keep(message);
    if (message.kind === "certificate" && isQC(this.seat, message.qc)) this.learn(message.qc);
    if (message.kind === "vote" && this.#isOpen(message.subject.epoch)) {
      const qc = this.votes.add(message);
      if (qc) this.learn(qc);
    }
    return [];
  }

  #keep(proposal: Proposal): void {
    const { block } = proposal;
    // A block may come just after the votes that confirm it.
    const isAwaited = block.id === this.decisive.subject.block && !this.ledger.tree.get(block.id);
    const isFirst = this.#isOpen(block.slot) && !this.proposals.has(block.slot);
    if (!isFirst && !isAwaited) return;
    if (!isWellFormed(this.seat, proposal) || !this.isJustified(proposal)) return;
    if (isFirst) this.proposals.set(block.slot, proposal);
    this.ledger.add(block);
  }

  #isOpen(epoch: number): boolean {
    return (
      Number.isInteger(epoch) && epoch >= this.#oldest && epoch <= this.epoch + this.epochsAhead
    );
  }

  #forget(): void {
    const oldest = Math.max(this.epoch - 1, this.ledger.tree.outputTip.slot + 1);
    if (oldest <= this.#oldest) return;
    this.#oldest = oldest;
    this.votes.forgetBefore(oldest);
    for (const epoch of this.proposals.keys()) if (epoch < oldest) this.proposals.delete(epoch);
  }
}
