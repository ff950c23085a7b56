import {
  broadcast,
  type Certificate,
  certifies,
  type Effect,
  quorumOf,
  type Seat,
  sign,
  timer,
} from "../kit/index.ts";
import type { Lock } from "./lock.ts";
import { type Message, proposerOf, type Timeout, timeoutAt } from "./messages.ts";
import { localTimeoutMs } from "./printed.ts";

/** Δ for all to enter the height, and Δ for their locks to reach the proposer. */
const PROPOSER_WAIT = 2;
/** Δ for the proposer to enter, its wait, Δ for the block, and 2Δ to pull its ancestors. */
export const HEIGHT_TIMEOUT = 1 + PROPOSER_WAIT + 1 + 2;

/** Which height a replica is at. It leaves one on a PoLC or on a quorum of timeouts. */
export class Pace {
  height = 0;
  #hasWaited = false;

  constructor(
    private readonly seat: Seat,
    private readonly lock: Lock,
    private readonly deltaMs: number,
    /** Fig. 2: each leaves a height by its own timer. */
    private readonly isLocal: boolean,
  ) {}

  /** No lock can be higher than the PoLC of the height before, so with it there is no need to wait. */
  get mayPropose(): boolean {
    const { height, seat } = this;
    if (proposerOf(height, seat.size) !== seat.index) return false;
    return this.#hasWaited || this.lock.polc.height === height - 1;
  }

  enter(height: number, nowMs: number): Effect<Message>[] {
    if (height <= this.height) return [];
    this.height = height;
    this.#hasWaited = false;
    this.lock.enterHeight();
    const localMs = localTimeoutMs(this.deltaMs, height - this.lock.polc.height);
    // Fig. 2 has a timer for the block and then one for its votes.
    const [waitMs, endMs] = this.isLocal
      ? [localMs / 2, 2 * localMs]
      : [PROPOSER_WAIT * this.deltaMs, HEIGHT_TIMEOUT * this.deltaMs];
    return [timer(nowMs + waitMs, `wait ${height}`), timer(nowMs + endMs, `end ${height}`)];
  }

  onTimer(name: string, nowMs: number): Effect<Message>[] {
    if (name === `wait ${this.height}`) this.#hasWaited = true;
    if (name !== `end ${this.height}`) return [];
    if (this.isLocal) return this.enter(this.height + 1, nowMs);
    return [broadcast({ kind: "timeout", timeout: sign(this.seat, timeoutAt(this.height)) })];
  }

  onTimeouts({ subject, signatures }: Certificate<Timeout>, nowMs: number): Effect<Message>[] {
    const timeouts = { subject: timeoutAt(subject.height), signatures };
    if (subject.height < this.height) return [];
    if (!certifies(this.seat, timeouts, quorumOf(this.seat.size))) return [];
    return [broadcast({ kind: "skip", timeouts }), ...this.enter(subject.height + 1, nowMs)];
  }
}
