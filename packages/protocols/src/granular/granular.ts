import {
  broadcast,
  EarlyMessages,
  type Effect,
  type Input,
  type Machine,
  type Seat,
} from "../kit/index.ts";
import { heightOf, type Message } from "./messages.ts";
import type { Settings } from "./settings.ts";
import { SingleShot } from "./single-shot.ts";

/**
 * Runs the single-shot protocol for one height after another.
 *
 * Its safety needs every correct node on a synchronous path to relay within Δ, at any height. One
 * that is ahead has relayed the commit, which ends the height for those further along the path. One
 * that is behind gets the commits it lacks within the same Δ, since its neighbour sent them
 * earlier, and it keeps the neighbour's messages until then.
 */
export class Granular implements Machine<Message> {
  #current: SingleShot;
  readonly #early = new EarlyMessages<Message>();

  constructor(
    private readonly seat: Seat,
    private readonly settings: Settings,
  ) {
    this.#current = new SingleShot(seat, settings, 1);
  }

  get buffered(): number {
    return this.#current.buffered + this.#early.size;
  }

  handle(input: Input<Message>, nowMs: number): Effect<Message>[] {
    const effects = this.#step(input, nowMs);
    // Lines 28 and 29.
    for (let { commit, height } = this.#current; commit; { commit, height } = this.#current) {
      const entry = { id: commit.certificate.subject.value, payload: commit.payload };
      effects.push(
        broadcast({ kind: "commit", commit }),
        { kind: "output", keep: height - 1, entries: [entry] },
        ...this.#begin(height + 1, nowMs),
      );
    }
    return effects;
  }

  #step(input: Input<Message>, nowMs: number): Effect<Message>[] {
    if (input.kind === "start") return this.#current.enter(1, nowMs);
    if (input.kind === "timer") return this.#current.ring(input.name, nowMs);
    const { message, from } = input;
    if (message.kind === "locked" && from === this.seat.index) return [];
    const height = heightOf(message);
    if (height === this.#current.height) return this.#current.receive(message, nowMs);
    if (height > this.#current.height) this.#early.add(height, message);
    return [];
  }

  #begin(height: number, nowMs: number): Effect<Message>[] {
    const early = this.#early.take(height);
    const shot = new SingleShot(this.seat, this.settings, height);
    this.#current = shot;
    return [...shot.enter(1, nowMs), ...early.flatMap((message) => shot.receive(message, nowMs))];
  }
}
