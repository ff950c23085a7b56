import type { PeerHandlers, PeerNetwork } from "@quorate/transport";
import type { Plan } from "../plan.ts";
import type { Random } from "../random.ts";
import type { Scheduler } from "../scheduler.ts";
import { isPrivate } from "../topology.ts";
import { describeNode, End, type EndOwner } from "./end.ts";
import type { Packet } from "./packet.ts";
import type { Weather } from "./weather.ts";

export const REDIAL_MS = 200;
export const BAN_MS = 1500;

export interface NetworkObserver {
  /** Returns false to keep the packet, perhaps to `transmit` something else in its place. */
  sending(end: End, packet: Packet): boolean;
  delivering(end: End, packet: Packet): void;
  banned(by: End, reason: string): void;
}

interface Route {
  readonly places: readonly [number, number];
  ends: End[];
  notBeforeMs: number;
}

/** Peer links in virtual time. A link is ordered and whole, except where the weather says not. */
export class Network implements EndOwner {
  readonly #handlers = new Map<number, PeerHandlers>();
  readonly #routes: Route[];
  #isCut: (from: number, to: number) => boolean = () => false;

  constructor(
    private readonly plan: Plan,
    private readonly scheduler: Scheduler,
    private readonly random: Random,
    private readonly weather: Weather,
    private readonly observer: NetworkObserver,
  ) {
    this.#routes = plan.links.map((places) => ({ places, ends: [], notBeforeMs: 0 }));
  }

  /** For a process that starts on the node. */
  attach(place: number): PeerNetwork {
    return {
      self: describeNode(place),
      start: async (handlers) => {
        this.#handlers.set(place, handlers);
        this.#dialAfter(1);
      },
      stop: async () => this.detach(place),
    };
  }

  /** The node's process is gone. What it had sent may still arrive, until its peers notice. */
  detach(place: number): void {
    this.#handlers.delete(place);
    for (const end of this.#openEnds().filter(({ from }) => from === place)) {
      end.isOpen = false;
      this.scheduler.after(this.random.between(0, 50), () => this.#close(end.other));
    }
  }

  /** Holds the messages that `isCut` names, and lets all others go. */
  partition(isCut: (from: number, to: number) => boolean): void {
    this.#isCut = isCut;
    for (const end of this.#routes.flatMap(({ ends }) => ends)) {
      if (isCut(end.from, end.to)) continue;
      for (const packet of end.held.splice(0)) this.#arrive(end, packet);
    }
    this.#dialAfter(1);
  }

  /** Breaks links, with whatever is on its way. They are dialled again. */
  reset(chosen: (end: End) => boolean): void {
    for (const end of this.#openEnds().filter(chosen)) {
      this.#close(end);
      this.#close(end.other);
    }
  }

  send(end: End, packet: Packet): void {
    if (this.observer.sending(end, packet)) this.transmit(end, packet);
  }

  ban(end: End, reason: string): void {
    this.observer.banned(end, reason);
    const route = this.#routes.find(({ ends }) => ends.includes(end));
    if (route) route.notBeforeMs = this.scheduler.nowMs + BAN_MS;
    this.#dialAfter(BAN_MS + 1);
    this.scheduler.after(0, () => this.reset((candidate) => candidate === end));
  }

  transmit(end: End, sent: Packet): void {
    const { nowMs } = this.scheduler;
    const fates = this.weather.fatesOf(sent, end.to);
    end.isTainted ||= fates.length !== 1 || fates[0]?.packet !== sent || !fates[0].isOrdered;
    for (const { packet, delayMs, isOrdered } of fates) {
      const lastMs = isOrdered ? (end.lastArrivalMs.get(packet.channel) ?? 0) : 0;
      // A hair later than the last, so that rounding cannot swap the two.
      const arrivalMs = Math.max(nowMs + delayMs, lastMs + 1e-6);
      if (isOrdered) end.lastArrivalMs.set(packet.channel, arrivalMs);
      end.count(packet, 1);
      this.scheduler.after(arrivalMs - nowMs, () => this.#arrive(end, packet));
    }
  }

  #arrive(end: End, packet: Packet): void {
    const { other } = end;
    if (!other.isOpen) return;
    if (this.#isCut(end.from, end.to)) {
      end.held.push(packet);
      return;
    }
    const wasCongested = end.isOpen && end.congested(packet.channel);
    end.count(packet, -1);
    this.observer.delivering(end, packet);
    other.handlers.received(other, packet.channel, packet.payload);
    if (wasCongested && !end.congested(packet.channel)) end.handlers.drained(end);
  }

  #openEnds(): End[] {
    return this.#routes.flatMap(({ ends }) => ends.filter(({ isOpen }) => isOpen));
  }

  #close(end: End): void {
    if (!end.isOpen) return;
    end.isOpen = false;
    end.handlers.disconnected(end);
    this.#dialAfter(REDIAL_MS);
  }

  #dialAfter(delayMs: number): void {
    this.scheduler.after(delayMs, () => {
      for (const route of this.#routes) this.#dial(route);
    });
  }

  #dial(route: Route): void {
    const [a, b] = route.places;
    const [dialler, listener] = [this.#handlers.get(a), this.#handlers.get(b)];
    if (!dialler || !listener || route.ends.some(({ isOpen }) => isOpen)) return;
    if (this.#isCut(a, b) || this.#isCut(b, a) || this.scheduler.nowMs < route.notBeforeMs) return;
    const near = new End(a, b, true, dialler, this);
    const far = new End(b, a, false, listener, this);
    near.other = far;
    far.other = near;
    route.ends = [near, far];
    for (const end of route.ends) end.private = isPrivate(this.plan, end.from, end.to);
    for (const end of route.ends) end.handlers.connected(end);
  }
}
