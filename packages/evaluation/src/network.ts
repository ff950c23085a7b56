import { NO_BYTES } from "@quorate/crypto";
import { describeNode } from "@quorate/simulator/devices";
import {
  Channel,
  type NodeDescription,
  type PeerHandlers,
  type PeerLink,
  type PeerNetwork,
} from "@quorate/transport";
import type { RunOptions } from "./options.ts";
import { Pipe } from "./pipe.ts";
import { COST_MS, type Processor } from "./processor.ts";
import { delayMs } from "./regions.ts";
import { RepeatedTxs } from "./shortcuts/repeated-txs.ts";
import { trafficOf } from "./traffic.ts";

/** The paper's limit on each link. */
const LINK_BYTES_PER_SECOND = 5_120_000;
/** A gigabit, for all of a node's links. */
const UPLINK_BYTES_PER_SECOND = 125_000_000;
/** As on a real link, a channel is congested from this much until half of it is gone. */
const CONGESTED_BYTES = 2 * 1024 * 1024;

function costMs(channel: Channel, { length }: Uint8Array): number {
  const perByte = COST_MS.byte + (channel === Channel.consensus ? COST_MS.consensusByte : 0);
  return COST_MS.message + length * perByte;
}

interface Delivery {
  readonly from: End;
  readonly channel: Channel;
  readonly payload: Uint8Array;
}

/** One node's end of a link. */
class End implements PeerLink {
  readonly node: NodeDescription;
  readonly remoteHost = "";
  readonly private = false;
  other: End = this;
  readonly #pipe = new Pipe(LINK_BYTES_PER_SECOND);
  readonly #delayMs: number;
  readonly #bytesOnTheWay = new Map<Channel, number>();
  readonly #congested = new Set<Channel>();

  constructor(
    private readonly near: Port,
    private readonly far: Port,
    readonly outbound: boolean,
  ) {
    this.node = far.self;
    this.#delayMs = delayMs(near.place, far.place);
  }

  send(channel: Channel, payload: Uint8Array): void {
    const { processor, uplink } = this.near;
    processor.charge(costMs(channel, payload));
    const { doneAtMs } = processor;
    const leftMs = Math.max(
      uplink.pass(channel, payload.length, doneAtMs),
      this.#pipe.pass(channel, payload.length, doneAtMs),
    );
    if (this.#count(channel, payload.length) >= CONGESTED_BYTES) this.#congested.add(channel);
    this.far.expect(leftMs + this.#delayMs, { from: this, channel, payload });
  }

  arrived(channel: Channel, bytes: number): void {
    if (this.#count(channel, -bytes) > CONGESTED_BYTES / 2) return;
    if (!this.#congested.delete(channel)) return;
    this.near.processor.after(0, () => this.near.handlers.drained(this));
  }

  congested(channel: Channel): boolean {
    return this.#congested.has(channel);
  }

  /** Every node runs the production code, so a ban is a fault in it or in this model. */
  ban(reason: string): void {
    this.near.fail(new Error(`node ${this.near.place} banned node ${this.far.place}: ${reason}`));
  }

  #count(channel: Channel, bytes: number): number {
    const total = (this.#bytesOnTheWay.get(channel) ?? 0) + bytes;
    this.#bytesOnTheWay.set(channel, total);
    return total;
  }
}

/** A node's place on the wide-area network. */
export class Port implements PeerNetwork {
  readonly self: NodeDescription;
  readonly uplink = new Pipe(UPLINK_BYTES_PER_SECOND);
  readonly received = { messages: 0, voteBytes: 0, certificateBytes: 0, txBytes: 0, blockBytes: 0 };
  readonly #arrivals = new Map<number, Delivery[]>();
  readonly #repeats = new RepeatedTxs();
  #handlers: PeerHandlers | undefined;

  constructor(
    readonly place: number,
    readonly processor: Processor,
    private readonly options: RunOptions,
    readonly fail: (error: unknown) => void,
  ) {
    this.self = describeNode(place);
  }

  get handlers(): PeerHandlers {
    if (!this.#handlers) throw new Error(`node ${this.place} has not started`);
    return this.#handlers;
  }

  async start(handlers: PeerHandlers): Promise<void> {
    this.#handlers = handlers;
  }

  async stop(): Promise<void> {}

  dial(listener: Port): void {
    const near = new End(this, listener, true);
    const far = new End(listener, this, false);
    near.other = far;
    far.other = near;
    this.processor.after(0, () => this.handlers.connected(near));
    listener.processor.after(0, () => listener.handlers.connected(far));
  }

  expect(atMs: number, delivery: Delivery): void {
    const { processor } = this;
    const { stepMs } = this.options;
    const step = Math.max(Math.round(atMs / stepMs), Math.floor(processor.nowMs / stepMs) + 1);
    const others = this.#arrivals.get(step);
    if (others) {
      others.push(delivery);
      return;
    }
    const deliveries = [delivery];
    this.#arrivals.set(step, deliveries);
    processor.after(step * stepMs - processor.nowMs, () => {
      this.#arrivals.delete(step);
      for (const each of deliveries) this.#take(each);
    });
  }

  #take({ from, channel, payload }: Delivery): void {
    const { received } = this;
    received.messages++;
    received[trafficOf(channel, payload)] += payload.length;
    this.processor.charge(costMs(channel, payload));
    from.arrived(channel, payload.length);
    const isRepeat =
      this.options.shortcuts && channel === Channel.txs && this.#repeats.isRepeat(payload);
    // An empty batch wakes the same tasks in the same order.
    this.handlers.received(from.other, channel, isRepeat ? NO_BYTES : payload);
  }
}
