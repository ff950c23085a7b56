import type { Packet } from "@quorate/proto/link";
import { type Clock, messageOf } from "@quorate/runtime";
import type { Channel, NodeDescription, PeerHandlers, PeerLink } from "../peers.ts";
import { createScheduler, type Defer } from "../scheduler.ts";
import { Assembler } from "./assembler.ts";
import { MAX_PAYLOAD_BYTES } from "./limits.ts";
import { Outbox } from "./outbox.ts";

/**
 * What the wire is handed at a time, and so the most that a vote waits behind in this process.
 * Each handover takes a turn of the event loop, so fewer would slow a busy node's blocks.
 */
const FRAMES_PER_WRITE = 4;

/** What carries a link's frames. */
export interface Wire {
  /** Calls `done`, later, when it can take more. */
  write(frames: readonly Packet[][], done: () => void): void;
  close(reason: string): void;
}

/** A node that has proved its id and said hello. */
export interface Peer {
  readonly node: NodeDescription;
  /** Differs each time that the node starts. */
  readonly run: bigint;
  readonly outbound: boolean;
  readonly remoteHost: string;
}

export interface LinkOwner {
  readonly self: NodeDescription;
  readonly handlers: PeerHandlers;
  readonly clock: Clock;
  isPrivate(id: string): boolean;
  ban(id: string, reason: string): void;
  closed(link: Link, reason: string): void;
}

/** The queues and rules of one link, the same over a socket and within the process. */
export class Link implements PeerLink {
  readonly node: NodeDescription;
  readonly run: bigint;
  readonly outbound: boolean;
  readonly remoteHost: string;
  readonly private: boolean;
  /** Undefined once closed: others may keep the link for long, but not its backlog. */
  private queues: { outbox: Outbox; assembler: Assembler } | undefined;
  /** Each link has its own share of a turn, so that a flooding peer cannot crowd out the rest. */
  private readonly defer: Defer;
  private writing = false;

  constructor(
    peer: Peer,
    private readonly wire: Wire,
    private readonly owner: LinkOwner,
  ) {
    this.node = peer.node;
    this.run = peer.run;
    this.outbound = peer.outbound;
    this.remoteHost = peer.remoteHost;
    this.private = owner.isPrivate(peer.node.id);
    this.queues = { outbox: new Outbox(), assembler: new Assembler() };
    this.defer = createScheduler(owner.clock, (error) => this.close(messageOf(error)));
  }

  send(channel: Channel, payload: Uint8Array): void {
    if (!this.queues || !this.node.channels.includes(channel)) return;
    if (payload.length > MAX_PAYLOAD_BYTES) {
      this.close(`a message of ${payload.length} bytes is too long to send`);
    } else if (!this.queues.outbox.push(channel, payload)) {
      this.close("the peer does not keep up with what is sent to it");
    } else if (!this.writing) {
      this.writing = true;
      void Promise.resolve().then(() => this.flush());
    }
  }

  congested(channel: Channel): boolean {
    return this.queues?.outbox.congested(channel) ?? true;
  }

  ban(reason: string): void {
    this.owner.ban(this.node.id, reason);
  }

  /** Takes a frame from the wire, and calls `done` once its packets have been handled. */
  receive(packets: readonly Packet[], done: () => void): void {
    for (const packet of packets) this.defer(() => this.deliver(packet));
    this.defer(done);
  }

  close(reason: string): void {
    if (!this.queues) return;
    this.queues = undefined;
    this.wire.close(reason);
    this.owner.closed(this, reason);
  }

  private deliver(packet: Packet): void {
    if (!this.queues || !this.owner.self.channels.includes(packet.channel)) return;
    const payload = this.queues.assembler.add(packet);
    if (payload) this.owner.handlers.received(this, packet.channel as Channel, payload);
  }

  private flush(): void {
    const outbox = this.queues?.outbox;
    this.writing = outbox !== undefined && outbox.bytes > 0;
    if (!outbox || !this.writing) return;
    const frames: Packet[][] = [];
    while (outbox.bytes > 0 && frames.length < FRAMES_PER_WRITE) frames.push(outbox.takeFrame());
    this.wire.write(frames, () => this.flush());
    if (!outbox.relieve()) return;
    this.defer(() => {
      if (this.queues) this.owner.handlers.drained(this);
    });
  }
}
