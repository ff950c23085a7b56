import { ExchangeMessage } from "@quorate/proto/exchange";
import { type Cancel, type Clock, messageOf, type PeerAddress } from "@quorate/runtime";
import type { Link } from "../link/link.ts";
import { MAX_SHARED } from "./book.ts";

/** The longest answer, with room to spare. Checked before decoding, which multiplies memory. */
const MAX_MESSAGE_BYTES = 16 * 1024;
/** A peer that asks more often waits for its answer. */
const ANSWERS_APART_MS = 1000;

export interface Addressee {
  share(askerId: string): PeerAddress[];
  learn(addresses: readonly PeerAddress[], sourceHost: string): void;
}

/** The exchange of addresses on one link. An honest peer can break none of its rules by timing. */
export class Conversation {
  private isAsking = false;
  private cancelAnswer: Cancel | undefined;
  private answeredMs = -Infinity;

  constructor(
    private readonly link: Link,
    private readonly addressee: Addressee,
    private readonly clock: Clock,
  ) {}

  ask(): void {
    if (this.isAsking) return;
    this.isAsking = true;
    this.send({ $case: "request", value: {} });
  }

  receive(payload: Uint8Array): void {
    let addresses: readonly PeerAddress[];
    try {
      addresses = this.take(payload);
    } catch (error) {
      this.link.ban(`peer exchange: ${messageOf(error)}`);
      return;
    }
    this.addressee.learn(addresses, this.link.remoteHost);
  }

  end(): void {
    this.cancelAnswer?.();
  }

  /** Throws if the peer broke the rules. A kind of message from a later release is skipped. */
  private take(payload: Uint8Array): readonly PeerAddress[] {
    if (payload.length > MAX_MESSAGE_BYTES) throw new Error(`a message of ${payload.length} bytes`);
    const { sum } = ExchangeMessage.decode(payload);
    if (sum?.$case === "request") this.answerInTurn();
    if (sum?.$case !== "addresses") return [];
    const { addresses } = sum.value;
    if (!this.isAsking) throw new Error("addresses that nobody asked for");
    if (addresses.length > MAX_SHARED) throw new Error(`${addresses.length} addresses at once`);
    this.isAsking = false;
    return addresses;
  }

  private answerInTurn(): void {
    if (this.cancelAnswer) throw new Error("a second request before the first was answered");
    const waitMs = this.answeredMs + ANSWERS_APART_MS - this.clock.elapsedMs();
    this.cancelAnswer = this.clock.after(Math.max(waitMs, 0), () => {
      this.cancelAnswer = undefined;
      this.answeredMs = this.clock.elapsedMs();
      const addresses = this.addressee.share(this.link.node.id);
      this.send({ $case: "addresses", value: { addresses } });
    });
  }

  private send(sum: ExchangeMessage["sum"]): void {
    this.link.sendExchange(ExchangeMessage.encode({ sum }).finish());
  }
}
