import type { State, Step } from "@quorate/consensus";
import {
  EarlyMessages,
  type Effect,
  type Input,
  type Machine,
  type Seat,
  send,
  timer,
} from "../kit/index.ts";
import { Height, type Rules } from "./height.ts";
import { idOf, type Message, subjectOf } from "./messages.ts";
import { STRAGGLER_DELAYS } from "./timeouts.ts";

export interface Pace {
  /** Δ. */
  readonly delayMs: number;
  /** The wait from a decision to the start of the next height. */
  readonly commitMs: number;
}

/** Runs one height after another, and sends each decision to the nodes that seem to lack it. */
export class Chain implements Machine<Message> {
  #current: Height;
  readonly #early = new EarlyMessages<Message>();
  readonly #recentDecisions = new Map<number, Message>();
  /** The highest height that each node has spoken of. */
  readonly #heardAt: number[];

  constructor(
    private readonly seat: Seat,
    private readonly rules: Rules,
    private readonly pace: Pace,
  ) {
    this.#current = new Height(seat, 1, rules);
    this.#heardAt = Array.from({ length: seat.size }, () => 0);
  }

  get buffered(): number {
    return this.#current.buffered + this.#early.size;
  }

  get state(): State & { readonly height: number } {
    return { ...this.#current.core.state, height: this.#current.number };
  }

  handle(input: Input<Message>, nowMs: number): Effect<Message>[] {
    const effects = this.#take(input, nowMs);
    for (let made = this.#current.decision; made; made = this.#current.decision) {
      const height = this.#current.number;
      const { delayMs, commitMs } = this.pace;
      const entry = { id: idOf(height, made.payload), payload: made.payload };
      this.#recentDecisions.set(height, made);
      effects.push(
        { kind: "output", keep: height - 1, entries: [entry] },
        timer(nowMs + commitMs + STRAGGLER_DELAYS * delayMs, `${height} stragglers`),
        ...this.#enter(height + 1, nowMs),
      );
    }
    return effects;
  }

  #take(input: Input<Message>, nowMs: number): Effect<Message>[] {
    if (input.kind === "start") return this.#current.apply({ kind: "start" }, nowMs);
    if (input.kind === "timer") return this.#ring(input.name, nowMs);
    const { from, message } = input;
    const height = subjectOf(message)?.height ?? 0;
    this.#heardAt[from] = Math.max(this.#heardAt[from] ?? 0, height);
    if (height === this.#current.number) return this.#current.receive(message, nowMs);
    if (height > this.#current.number) this.#early.add(height, message);
    return [];
  }

  #ring(name: string, nowMs: number): Effect<Message>[] {
    const [height, what, round] = name.split(" ");
    if (what === "stragglers") return this.#helpStragglers(Number(height));
    if (Number(height) !== this.#current.number) return [];
    if (what === "start") return this.#current.apply({ kind: "start" }, nowMs);
    const timeout = { step: what as Step, round: Number(round) };
    return this.#current.apply({ kind: "timeout", ...timeout }, nowMs);
  }

  #enter(height: number, nowMs: number): Effect<Message>[] {
    const next = new Height(this.seat, height, this.rules);
    const early = this.#early.take(height);
    this.#current = next;
    const effects = early.flatMap((message) => next.receive(message, nowMs));
    if (next.decision) return [];
    const { commitMs } = this.pace;
    if (commitMs > 0) return [...effects, timer(nowMs + commitMs, `${height} start`)];
    return [...effects, ...next.apply({ kind: "start" }, nowMs)];
  }

  #helpStragglers(height: number): Effect<Message>[] {
    const decision = this.#recentDecisions.get(height);
    this.#recentDecisions.delete(height);
    return this.#heardAt.flatMap((heardAt, node) =>
      decision && heardAt <= height && node !== this.seat.index ? [send(node, decision)] : [],
    );
  }
}
