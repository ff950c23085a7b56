import { utf8 } from "@quorate/crypto";
import { Channel, type PeerHandlers, type PeerLink } from "@quorate/transport";
import type { Committee } from "./committee.ts";

export const CHANNELS: readonly Channel[] = [Channel.consensus, Channel.txs];

const INTRODUCTION = /^(\d{1,4}) ([0-9A-F]{128})$/;
const LONGEST_INTRODUCTION = 133;

export interface Listener {
  joined(baker: number): void;
  received(baker: number, channel: Channel, bytes: Uint8Array): void;
}

/**
 * The links to the other bakers. A link proves only a node key, so each end first says which baker
 * it is, by signing both ends' ids with its validator key. Nothing else is read before that.
 */
export class Peers implements PeerHandlers {
  readonly #links = new Map<number, PeerLink>();
  readonly #bakers = new WeakMap<PeerLink, number>();

  constructor(
    private readonly ownId: string,
    private readonly committee: Committee,
    private readonly listener: Listener,
  ) {}

  get bakers(): number[] {
    return [...this.#links.keys()];
  }

  /** Drops what cannot leave now, since Tenderbake recovers from any loss. */
  send(baker: number, channel: Channel, bytes: Uint8Array): void {
    const link = this.#links.get(baker);
    if (link && !link.congested(channel)) link.send(channel, bytes);
  }

  /** Reads no more of them than the link takes, or each new link would cost a pass over them all. */
  sendWhileRoom(baker: number, channel: Channel, messages: Iterable<Uint8Array>): void {
    const link = this.#links.get(baker);
    for (const bytes of messages) {
      if (!link || link.congested(channel)) return;
      link.send(channel, bytes);
    }
  }

  ban(baker: number, reason: string): void {
    this.#links.get(baker)?.ban(reason);
  }

  connected(link: PeerLink): void {
    const signature = this.committee.sign("link", `${this.ownId} ${link.node.id}`);
    link.send(Channel.consensus, utf8(`${this.committee.index} ${signature}`));
  }

  received(link: PeerLink, channel: Channel, bytes: Uint8Array): void {
    const baker = this.#bakers.get(link);
    if (baker !== undefined) this.listener.received(baker, channel, bytes);
    else if (channel === Channel.consensus) this.#meet(link, bytes);
  }

  drained(): void {}

  disconnected(link: PeerLink): void {
    const baker = this.#bakers.get(link);
    if (baker !== undefined && this.#links.get(baker) === link) this.#links.delete(baker);
  }

  #meet(link: PeerLink, bytes: Uint8Array): void {
    const text = Buffer.from(bytes.subarray(0, LONGEST_INTRODUCTION + 1)).toString();
    const [, index, signature = ""] = INTRODUCTION.exec(text) ?? [];
    const baker = Number(index);
    const isProved = this.committee.verify(
      "link",
      baker,
      `${link.node.id} ${this.ownId}`,
      signature,
    );
    if (!isProved || baker === this.committee.index) {
      link.ban("it did not prove to be another baker of this chain");
      return;
    }
    // With many node keys, a baker could fill every inbound place with links that no ban reaches.
    const older = this.#links.get(baker);
    if (older && older.node.id !== link.node.id) older.ban("its baker has linked as another node");
    this.#bakers.set(link, baker);
    this.#links.set(baker, link);
    this.listener.joined(baker);
  }
}
