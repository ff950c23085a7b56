import { type Effect, type Input, send, timer } from "../kit/index.ts";
import { leaderOf, type Message } from "./messages.ts";
import { Processor } from "./processor.ts";

/** Acts every Δ of the shared clock. Epoch 1 begins at time 0, with a proposal. */
export abstract class ClockedProcessor extends Processor {
  /** A proposal may arrive at the very moment that its epoch begins. */
  protected readonly epochsAhead = 1;

  /** What to do at Δ times `stage` into the epoch. */
  protected abstract voteIn(stage: number): Effect<Message>[];

  protected act(input: Input<Message>, nowMs: number): Effect<Message>[] {
    const { deltaMs } = this.options;
    if (input.kind === "message") return [];
    const alarm = (tick: number): Effect<Message> => timer(tick * deltaMs, String(tick));
    if (input.kind === "start") return [alarm(Math.max(0, Math.ceil(nowMs / deltaMs)))];
    const tick = Number(input.name);
    const stage = tick % (this.stages + 1);
    this.epoch = Math.floor(tick / (this.stages + 1)) + 1;
    const effects = stage === 0 ? this.propose() : this.voteIn(stage);
    if (stage === this.stages) effects.push(...this.#reportLock());
    return [...effects, alarm(tick + 1)];
  }

  /**
   * Section 3 (8) needs the next leader to see every lock that was held Δ before its epoch. That is
   * all that must be relayed, and not even that if the leader is sure to count the votes itself.
   */
  #reportLock(): Effect<Message>[] {
    const qc = this.lock;
    if (qc.subject.epoch === 0 || this.votes.isUnanimous(qc.subject)) return [];
    return [send(leaderOf(this.epoch + 1, this.seat.size), { kind: "certificate", qc })];
  }
}
