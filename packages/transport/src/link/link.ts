import type { Packet } from "@quorate/proto/link";
import { type Cancel, type Clock, messageOf } from "@quorate/runtime";
import { Channel, type NodeDescription, type PeerHandlers, type PeerLink } from "../peers.ts";
import { createScheduler, type Defer } from "../scheduler.ts";
import { Assembler } from "./assembler.ts";
import type { Budget } from "./budget.ts";
import { EXCHANGE_CHANNEL, MAX_PAYLOAD_BYTES } from "./limits.ts";
import { Outbox } from "./outbox.ts";
import { CONSENSUS_OVERDRAFT_BYTES, frameCost, sendBudget } from "./rates.ts";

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
  /** The most bytes a second that it reads, if it has a limit. */
  readonly recvRate?: number;
  /** Whether it takes part in peer exchange. */
  readonly exchanges?: boolean;
}

export interface LinkOwner {
  readonly self: NodeDescription;
  readonly handlers: PeerHandlers;
  readonly clock: Clock;
  /** In bytes a second on each link. Zero for no limit. */
  readonly sendRate: number;
  isPrivate(id: string): boolean;
  exchanged(link: Link, payload: Uint8Array): void;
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
  readonly exchanges: boolean;
  /** Undefined once closed: others may keep the link for long, but not its backlog. */
  private queues: { outbox: Outbox; assembler: Assembler } | undefined;
  /** Each link has its own share of a turn, so that a flooding peer cannot crowd out the rest. */
  private readonly defer: Defer;
  private readonly budget: Budget | undefined;
  /** A flush is on its way: soon, or when the wire has room, or when the rate allows. */
  private writing = false;
  /** Set while that flush waits for the rate. */
  private cancelWait: Cancel | undefined;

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
    this.exchanges = peer.exchanges ?? false;
    this.budget = sendBudget([owner.sendRate, peer.recvRate ?? 0], owner.clock);
    this.queues = { outbox: new Outbox(), assembler: new Assembler() };
    this.defer = createScheduler(owner.clock, (error) => this.close(messageOf(error)));
  }

  send(channel: Channel, payload: Uint8Array): void {
    if (this.node.channels.includes(channel)) this.enqueue(channel, payload);
  }

  sendExchange(payload: Uint8Array): void {
    this.enqueue(EXCHANGE_CHANNEL, payload);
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
    this.cancelWait?.();
    this.wire.close(reason);
    this.owner.closed(this, reason);
  }

  private enqueue(channel: number, payload: Uint8Array): void {
    if (!this.queues) return;
    if (payload.length > MAX_PAYLOAD_BYTES) {
      this.close(`a message of ${payload.length} bytes is too long to send`);
    } else if (!this.queues.outbox.push(channel, payload)) {
      this.close("the peer does not keep up with what is sent to it");
    } else if (!this.writing || (this.cancelWait && channel === Channel.consensus)) {
      this.cancelWait?.();
      this.cancelWait = undefined;
      this.writing = true;
      void Promise.resolve().then(() => this.flush());
    }
  }

  private deliver(packet: Packet): void {
    if (!this.queues) return;
    if (packet.channel === EXCHANGE_CHANNEL) {
      // Never in pieces: a first piece is already too long for peer exchange.
      this.owner.exchanged(this, packet.payload);
    } else if (this.owner.self.channels.includes(packet.channel)) {
      const payload = this.queues.assembler.add(packet);
      if (payload) this.owner.handlers.received(this, packet.channel as Channel, payload);
    }
  }

  /** How long the rate holds back everything that waits. */
  private waitMs(outbox: Outbox): number {
    return this.budget?.waitMs(outbox.hasConsensus ? CONSENSUS_OVERDRAFT_BYTES : 0) ?? 0;
  }

  private flush(): void {
    const outbox = this.queues?.outbox;
    this.writing = outbox !== undefined && outbox.bytes > 0;
    if (!outbox || !this.writing) return;
    const waitMs = this.waitMs(outbox);
    if (waitMs > 0) {
      this.cancelWait = this.owner.clock.after(waitMs, () => {
        this.cancelWait = undefined;
        this.flush();
      });
      return;
    }
    const frames: Packet[][] = [];
    do {
      const frame = outbox.takeFrame(outbox.hasConsensus && Boolean(this.budget?.waitMs()));
      this.budget?.spend(frameCost(frame));
      frames.push(frame);
    } while (outbox.bytes > 0 && frames.length < FRAMES_PER_WRITE && this.waitMs(outbox) === 0);
    this.wire.write(frames, () => this.flush());
    if (!outbox.relieve()) return;
    this.defer(() => {
      if (this.queues) this.owner.handlers.drained(this);
    });
  }
}
