import { type Cancel, type Clock, systemClock } from "@quorate/runtime";
import type { Link, Peer, Wire } from "../link/link.ts";
import { Roster } from "../link/roster.ts";
import { Channel, type PeerNetwork } from "../peers.ts";
import { createScheduler, type Defer } from "../scheduler.ts";

/** How soon a link that closed is made again, as a persistent peer is redialled. */
const REDIAL_MS = 100;

export interface LocalPeerOptions {
  /** All of them unless given. */
  readonly channels?: readonly Channel[];
  /** The ids whose links this node sees as private. */
  readonly privatePeerIds?: readonly string[];
}

/** Peer links within one process, with the queues and rules of the real ones. */
export interface LocalPeerHub {
  /** Call again with the same id for a node that restarts. */
  network(id: string, options?: LocalPeerOptions): PeerNetwork;
  /** From now on `from` keeps a link to `to`, whenever both are running. */
  connect(from: string, to: string): void;
  /** Closes the two nodes' link, whoever dialled it, until the next `connect`. */
  disconnect(a: string, b: string): void;
}

export function createLocalPeerHub(options: { clock?: Clock } = {}): LocalPeerHub {
  return new Hub(options.clock ?? systemClock);
}

class Hub implements LocalPeerHub {
  private readonly running = new Map<string, Roster>();
  private routes: (readonly [from: string, to: string])[] = [];
  private readonly defer: Defer;
  private cancelRedial: Cancel | undefined;

  constructor(private readonly clock: Clock) {
    this.defer = createScheduler(clock, () => {});
  }

  network(id: string, options: LocalPeerOptions = {}): PeerNetwork {
    const { channels = Object.values(Channel), privatePeerIds: privateIds = [] } = options;
    const self = { id, moniker: id, listenAddress: "", channels };
    let roster: Roster | undefined;
    return {
      self,
      start: async (handlers) => {
        if (this.running.has(id)) throw new Error(`node ${id} is already running`);
        const rules = { self, privateIds, persistentIds: [], maxInbound: Infinity };
        roster = new Roster({ ...rules, closed: () => this.redialLater() }, handlers, this.clock);
        this.running.set(id, roster);
        this.defer(() => this.dialAll());
      },
      stop: async () => {
        if (this.running.get(id) === roster) this.running.delete(id);
        await roster?.stop();
        if (this.running.size > 0) return;
        this.cancelRedial?.();
        this.cancelRedial = undefined;
      },
    };
  }

  connect(from: string, to: string): void {
    this.routes.push([from, to]);
    this.defer(() => this.dialAll());
  }

  disconnect(a: string, b: string): void {
    this.routes = this.routes.filter((route) => !(route.includes(a) && route.includes(b)));
    this.running.get(a)?.linkTo(b)?.close("disconnected");
  }

  private redialLater(): void {
    this.cancelRedial ??= this.clock.after(REDIAL_MS, () => {
      this.cancelRedial = undefined;
      this.dialAll();
    });
  }

  private dialAll(): void {
    for (const [from, to] of this.routes) {
      const dialler = this.running.get(from);
      const listener = this.running.get(to);
      if (!dialler || !listener || dialler.linkTo(to)) continue;
      if (!join(dialler, listener)) this.redialLater();
    }
  }
}

/** False if either end refuses the other. */
function join(dialler: Roster, listener: Roster): boolean {
  const seen = ({ self }: Roster, outbound: boolean): Peer => ({
    node: self,
    run: 0n,
    outbound,
    remoteHost: "127.0.0.1",
  });
  if (listener.refusal(seen(dialler, false)) || dialler.refusal(seen(listener, true))) return false;
  const ends: Link[] = [];
  let closedFor: string | undefined;
  const wireTo = (end: number): Wire => ({
    write: (frames, done) => ends[end]?.receive(frames.flat(), done),
    close(reason) {
      closedFor = reason;
      ends[end]?.close(reason);
    },
  });
  ends.push(listener.admit(seen(dialler, false), wireTo(1)));
  if (closedFor === undefined) ends.push(dialler.admit(seen(listener, true), wireTo(0)));
  return true;
}
