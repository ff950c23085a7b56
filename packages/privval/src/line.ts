import type { Socket } from "node:net";
import { Message } from "@quorate/proto/privval";
import { type Cancel, type Clock, messageOf } from "@quorate/runtime";
import { check, decodeProto, required } from "@quorate/types";
import type { ByteStream } from "./secret-connection/byte-stream.ts";

export type Body = NonNullable<Message["sum"]>;

/** CometBFT's signer hangs up after five seconds of silence. */
const PING_AFTER_MS = 1000;

/** Answers carry no id, so one that is overdue can only be abandoned along with its connection. */
const DEAD_AFTER_MS = 10_000;

/** An answer is its request with signatures added, or the text of an error. */
const ANSWER_MARGIN_BYTES = 10 * 1024;

interface Awaited {
  readonly requestBytes: number;
  resolve(answer: Body): void;
  reject(error: Error): void;
}

/** One signer's connection. It carries one request at a time, and pings while it has none. */
export class Line {
  /** Whether it has shown that it holds the key, by a valid signature. */
  isProven = false;
  #awaited: Awaited | undefined;
  /** Holds at most a ping and a request. */
  #queue: Promise<unknown> = Promise.resolve();
  #cancelTimer: Cancel | undefined;
  #closedBy: Error | undefined;

  constructor(
    private readonly socket: Socket,
    private readonly stream: ByteStream,
    private readonly clock: Clock,
    private readonly onClose: (line: Line, why: string) => void,
  ) {
    this.#readAnswers().catch((error: unknown) => this.close(messageOf(error)));
  }

  get isOpen(): boolean {
    return this.#closedBy === undefined;
  }

  /** Rejects only if the line closes. */
  ask(request: Body): Promise<Body> {
    const answer = this.#queue.then(() => this.#send(request));
    this.#queue = answer.catch(() => undefined);
    return answer;
  }

  close(why: string): void {
    if (this.#closedBy) return;
    this.#closedBy = new Error(why);
    this.#cancelTimer?.();
    this.socket.destroy();
    this.onClose(this, why);
    this.#awaited?.reject(this.#closedBy);
  }

  #send(sum: Body): Promise<Body> {
    if (this.#closedBy) return Promise.reject(this.#closedBy);
    const bytes = Message.encode({ sum }).finish();
    this.#setTimer(DEAD_AFTER_MS, () => this.close(`no answer in ${DEAD_AFTER_MS / 1000} s`));
    return new Promise((resolve, reject) => {
      this.#awaited = { requestBytes: bytes.length, resolve, reject };
      this.stream.writeDelimited(bytes);
    });
  }

  async #readAnswers(): Promise<void> {
    const maxBytes = (): number => (this.#awaited?.requestBytes ?? 0) + ANSWER_MARGIN_BYTES;
    while (this.isOpen) {
      const { sum } = decodeProto(Message, await this.stream.readDelimited(maxBytes), "the answer");
      const answer = required(sum, "the answer's content");
      const awaited = this.#awaited;
      check(awaited !== undefined, "an answer came without a request");
      this.#awaited = undefined;
      this.#setTimer(PING_AFTER_MS, () => this.#ping());
      awaited.resolve(answer);
    }
  }

  #ping(): void {
    this.ask({ $case: "pingRequest", value: {} })
      .then(({ $case }) => check($case === "pingResponse", `a ping was answered with ${$case}`))
      .catch((error: unknown) => this.close(messageOf(error)));
  }

  #setTimer(delayMs: number, callback: () => void): void {
    this.#cancelTimer?.();
    if (this.isOpen) this.#cancelTimer = this.clock.after(delayMs, callback);
  }
}
