import { type Question, SyncMessage } from "@quorate/proto/sync";
import type { Cancel, Clock } from "@quorate/runtime";
import { Channel, type PeerLink } from "@quorate/transport";
import { decodeProto, withFieldLimit } from "@quorate/types";
import { Asker } from "./asker.ts";
import { MAX_QUESTIONS, PIECE_BYTES } from "./limits.ts";

const SYNC_MESSAGE = withFieldLimit(SyncMessage, 100);

export interface SyncLinkPorts {
  readonly clock: Clock;
  /** No bytes for what this node lacks. */
  answer(question: Question): Uint8Array | Promise<Uint8Array>;
  later(work: Promise<unknown>): void;
}

/** One link's sync channel. It prepares one answer at a time, and only as fast as the peer reads. */
export class SyncLink {
  readonly asker: Asker;
  readonly #questions: { readonly id: number; readonly question: Question }[] = [];
  #unsent: { readonly id: number; readonly bytes: Uint8Array } | undefined;
  /** Set from the scheduling of an answer until it is ready. */
  #cancelTurn: Cancel | undefined;
  #closed = false;

  constructor(
    private readonly link: PeerLink,
    private readonly ports: SyncLinkPorts,
  ) {
    this.asker = new Asker(link, ports.clock);
  }

  take(payload: Uint8Array): void {
    const { id, sum } = decodeProto(SYNC_MESSAGE, payload, "a sync message");
    if (sum?.$case === "piece") this.asker.take(id, sum.value);
    if (sum?.$case !== "question") return;
    if (this.#questions.push({ id, question: sum.value }) > MAX_QUESTIONS) this.#questions.shift();
    this.flush();
  }

  /** Call when the link has room again. */
  flush(): void {
    const { link, ports } = this;
    while (this.#unsent && !link.congested(Channel.sync)) {
      const { id, bytes } = this.#unsent;
      const value = { bytes: bytes.subarray(0, PIECE_BYTES), more: bytes.length > PIECE_BYTES };
      link.send(Channel.sync, SyncMessage.encode({ id, sum: { $case: "piece", value } }).finish());
      this.#unsent = value.more ? { id, bytes: bytes.subarray(PIECE_BYTES) } : undefined;
    }
    if (this.#closed || this.#unsent || this.#cancelTurn || this.#questions.length === 0) return;
    // Each answer takes a turn of the event loop, so that votes pass between them.
    this.#cancelTurn = ports.clock.after(0, () => ports.later(this.#answerNext()));
  }

  close(): void {
    this.#closed = true;
    this.#cancelTurn?.();
    this.asker.close();
  }

  async #answerNext(): Promise<void> {
    const next = this.#questions.shift();
    this.#unsent = next && { id: next.id, bytes: await this.ports.answer(next.question) };
    this.#cancelTurn = undefined;
    this.flush();
  }
}
