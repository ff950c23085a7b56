import { isQC, leaderOf, type Message, Processor, type Start } from "../epoch-kit/index.ts";
import { type Effect, type Input, isGenuine, send, sign, timer } from "../kit/index.ts";
import { Starts } from "./starts.ts";

/** Correct nodes enter an epoch within 2Δ of each other. A proposal and three stages take 4Δ. */
export const TIMEOUT_DELTAS = 6;
/** Section 5 (8), where every Start reaches everyone and so all enter within Δ. */
const PRINTED_TIMEOUT_DELTAS = 4;

/** Section 5 (7) of "Notes on modern consensus protocols". */
export class HotStuff extends Processor {
  /** The others cannot get past this node's turn to lead without a timeout, so it keeps up. */
  protected readonly epochsAhead = this.seat.size;
  readonly #starts = new Starts(this.seat.size);
  /** The epoch of its own latest Start. */
  #wanted = 1;
  #timedOut = 0;
  #hasConsidered = false;
  #nextStage = 2;

  protected act(input: Input<Message>, nowMs: number): Effect<Message>[] {
    const effects: Effect<Message>[] = [];
    if (input.kind === "timer") this.#timedOut = Math.max(this.#timedOut, Number(input.name));
    if (input.kind === "message" && input.message.kind === "start") {
      effects.push(...this.#hear(input.message));
    }
    effects.push(...this.#enter(nowMs));
    // Section 5 (8) takes a Start to cover every QC that its sender voted on, so voting ends there.
    if (this.#wanted <= this.epoch || this.options.printed === "votes-after-start") {
      effects.push(...this.#voteOnProposal(), ...this.#voteOnQC());
    }
    return [...effects, ...this.#sendStart()];
  }

  #hear(start: Start): Effect<Message>[] {
    const { subject, signer, highest } = start;
    if (subject.type !== "start" || !isGenuine(this.seat, start)) return [];
    if (highest && isQC(this.seat, highest)) this.learn(highest);
    if (!this.#starts.add(signer, subject.epoch)) return [];
    // The votes of the epoch just ended may be on their way to it. Older ones were kept from it.
    const isBehind = subject.confirmed < Math.min(this.decisive.subject.epoch, subject.epoch - 2);
    return isBehind ? [send(signer, { kind: "certificate", qc: this.decisive })] : [];
  }

  /** Section 5 (3): enter on n - f Starts. Section 5 (7): the leader proposes at once. */
  #enter(nowMs: number): Effect<Message>[] {
    if (this.#starts.byQuorum <= this.epoch) return [];
    this.epoch = this.#starts.byQuorum;
    this.#hasConsidered = false;
    this.#nextStage = 2;
    const { deltaMs, printed } = this.options;
    const deltas = printed === "timeout" ? PRINTED_TIMEOUT_DELTAS : TIMEOUT_DELTAS;
    return [timer(nowMs + deltas * deltaMs, String(this.epoch)), ...this.propose()];
  }

  /** Stage 1 voting. */
  #voteOnProposal(): Effect<Message>[] {
    if (this.#hasConsidered || !this.proposals.has(this.epoch)) return [];
    this.#hasConsidered = true;
    const proposal = this.consider();
    return proposal ? [this.vote(1, proposal.block.id)] : [];
  }

  /** Stage 2 and stage 3 voting. A QC stands for those of earlier stages, which others may lack. */
  #voteOnQC(): Effect<Message>[] {
    const { epoch, stage, block } = this.highest.subject;
    if (epoch !== this.epoch) return [];
    if (stage >= this.stages - 1) this.lock = this.highest;
    const votes: Effect<Message>[] = [];
    while (this.#nextStage <= Math.min(stage + 1, this.stages)) {
      votes.push(this.vote(this.#nextStage++, block));
    }
    return votes;
  }

  /**
   * On a timeout or a confirmation. Joining f + 1 others takes the place of relaying their Starts,
   * and costs no message, since each node sends its own but once.
   */
  #sendStart(): Effect<Message>[] {
    const confirmed = this.decisive.subject.epoch;
    const epoch = Math.max(this.#timedOut + 1, confirmed + 1, this.#starts.bySomeCorrect);
    if (epoch <= this.#wanted) return [];
    this.#wanted = epoch;
    const { seat, highest } = this;
    const start: Start = {
      kind: "start",
      ...sign(seat, { type: "start", epoch, confirmed } as const),
    };
    return Array.from({ length: seat.size }, (_, to) =>
      send(to, to === leaderOf(epoch, seat.size) ? { ...start, highest } : start),
    );
  }
}
