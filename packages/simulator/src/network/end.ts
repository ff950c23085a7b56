import {
  Channel,
  type NodeDescription,
  type PeerHandlers,
  type PeerLink,
} from "@quorate/transport";
import { type Packet, readPacket } from "./packet.ts";

/** Small, so that a block of a few parts already has to wait for room. */
const CONGESTED_BYTES = 100_000;

export interface EndOwner {
  send(end: End, packet: Packet): void;
  ban(end: End, reason: string): void;
}

export function describeNode(place: number): NodeDescription {
  const id = place.toString(16).padStart(40, "0");
  return { id, moniker: id, listenAddress: "", channels: Object.values(Channel) };
}

/** One node's end of a link, and the messages on their way from it to the other end. */
export class End implements PeerLink {
  readonly node: NodeDescription;
  readonly remoteHost = "";
  private = false;
  other: End = this;
  isOpen = true;
  /** It has lost, repeated or reordered a message, as no real link does while it lives. */
  isTainted = false;
  /** Stopped by a partition, in order. */
  readonly held: Packet[] = [];
  /** By channel: when the last message in order arrives, and the bytes that have yet to. */
  readonly lastArrivalMs = new Map<Channel, number>();
  readonly bytesInFlight = new Map<Channel, number>();

  constructor(
    readonly from: number,
    readonly to: number,
    readonly outbound: boolean,
    readonly handlers: PeerHandlers,
    private readonly owner: EndOwner,
  ) {
    this.node = describeNode(to);
  }

  send(channel: Channel, payload: Uint8Array): void {
    if (this.isOpen) this.owner.send(this, readPacket(channel, payload));
  }

  congested(channel: Channel): boolean {
    return !this.isOpen || (this.bytesInFlight.get(channel) ?? 0) > CONGESTED_BYTES;
  }

  ban(reason: string): void {
    if (this.isOpen) this.owner.ban(this, reason);
  }

  count(packet: Packet, sign: 1 | -1): void {
    const { channel, payload } = packet;
    this.bytesInFlight.set(channel, (this.bytesInFlight.get(channel) ?? 0) + sign * payload.length);
  }
}
