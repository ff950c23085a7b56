import { concatBytes } from "@quorate/crypto";
import { type Piece, type Question, SyncMessage } from "@quorate/proto/sync";
import type { Cancel, Clock } from "@quorate/runtime";
import { Channel, type PeerLink } from "@quorate/transport";
import { check } from "@quorate/types";
import { PIECE_BYTES } from "./limits.ts";

const FIRST_REST_MS = 1000;
const LONGEST_REST_MS = 60_000;
/** What an untried peer is taken to need, so that it is tried before a slow one is asked again. */
const UNTRIED_MS = 100;

export interface Terms {
  readonly maxBytes: number;
  /** How long the peer may be silent. */
  readonly patienceMs: number;
  /** Once this says no, the rest of the answer is not kept. */
  isWanted?(): boolean;
}

interface Open extends Terms {
  readonly id: number;
  readonly pieces: Uint8Array[];
  resolve(answer: Uint8Array | undefined): void;
}

/** Puts questions to one peer, and remembers how well it answers. */
export class Asker {
  /** Whether its last answer had something in it. */
  hasDelivered = false;
  readonly #open: Open[] = [];
  #lastId = 0;
  #cancelTimer: Cancel | undefined;
  #turnBeganMs = 0;
  #answerMs = UNTRIED_MS;
  #restMs = FIRST_REST_MS;
  #restsUntilMs = 0;
  #closed = false;

  constructor(
    readonly link: PeerLink,
    private readonly clock: Clock,
  ) {}

  get load(): number {
    return this.#open.length;
  }

  get expectedWaitMs(): number {
    return (this.load + 1) * this.#answerMs;
  }

  /** After a failure it is left alone, and for twice as long after the next. */
  get isResting(): boolean {
    return this.clock.elapsedMs() < this.#restsUntilMs;
  }

  /** Undefined if the peer lacks it, is too slow, sends too much or leaves. */
  ask(sum: Question["sum"], terms: Terms): Promise<Uint8Array | undefined> {
    if (this.#closed) return Promise.resolve(undefined);
    const id = ++this.#lastId;
    const message = SyncMessage.encode({ id, sum: { $case: "question", value: { sum } } });
    this.link.send(Channel.sync, message.finish());
    return new Promise((resolve) => {
      if (this.#open.push({ ...terms, id, pieces: [], resolve }) === 1) this.#beginTurn();
    });
  }

  /** A piece of an answer that was given up on is dropped. */
  take(id: number, { bytes, more }: Piece): void {
    check(!more || bytes.length === PIECE_BYTES, "a piece of an answer has a wrong size");
    const [open] = this.#open;
    if (open?.id !== id) return;
    const totalBytes = open.pieces.length * PIECE_BYTES + bytes.length;
    open.pieces.push(bytes);
    if (totalBytes === 0 || totalBytes > open.maxBytes) {
      this.#fail(1);
    } else if (open.isWanted?.() === false) {
      this.#settle(1, undefined);
    } else if (more) {
      this.#watch();
    } else {
      this.hasDelivered = true;
      this.#restMs = Math.max(FIRST_REST_MS, this.#restMs / 2);
      this.#settle(1, concatBytes(open.pieces));
    }
  }

  close(): void {
    this.#closed = true;
    this.#settle(this.load, undefined);
  }

  #beginTurn(): void {
    this.#turnBeganMs = this.clock.elapsedMs();
    this.#watch();
  }

  #watch(): void {
    this.#cancelTimer?.();
    const [open] = this.#open;
    this.#cancelTimer = open && this.clock.after(open.patienceMs, () => this.#fail(this.load));
  }

  #fail(count: number): void {
    this.hasDelivered = false;
    this.#restsUntilMs = this.clock.elapsedMs() + this.#restMs;
    this.#restMs = Math.min(2 * this.#restMs, LONGEST_REST_MS);
    this.#settle(count, undefined);
  }

  #settle(count: number, answer: Uint8Array | undefined): void {
    this.#answerMs = Math.max(1, this.clock.elapsedMs() - this.#turnBeganMs);
    for (const { resolve } of this.#open.splice(0, count)) resolve(answer);
    this.#beginTurn();
  }
}

/** The candidate that is likely to answer first. */
export function quickest<Candidate>(
  candidates: readonly Candidate[],
  askerOf: (candidate: Candidate) => Asker,
): Candidate | undefined {
  return candidates.toSorted((a, b) => askerOf(a).expectedWaitMs - askerOf(b).expectedWaitMs)[0];
}
