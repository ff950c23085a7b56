import type { PeerLink } from "@quorate/transport";
import { InvalidDataError } from "@quorate/types";
import type { ReplicaMetrics } from "../report/metrics.ts";
import type { Peer } from "./peer.ts";

export interface PeersPorts {
  readonly metrics: ReplicaMetrics;
  left(peer: Peer): void;
  changed(): void;
  fail(error: unknown): void;
}

/** The peers that are linked now, in the order in which they came. */
export class Peers implements Iterable<Peer> {
  readonly #byLink = new Map<PeerLink, Peer>();

  constructor(private readonly ports: PeersPorts) {}

  [Symbol.iterator](): Iterator<Peer> {
    return this.#byLink.values();
  }

  get size(): number {
    return this.#byLink.size;
  }

  get links(): PeerLink[] {
    return [...this.#byLink.keys()];
  }

  /** The heights that they say they are deciding. */
  get heights(): number[] {
    return [...this].flatMap(({ position }) => position?.height ?? []);
  }

  on(link: PeerLink): Peer | undefined {
    return this.#byLink.get(link);
  }

  has(peer: Peer): boolean {
    return this.on(peer.link) === peer;
  }

  add(peer: Peer): void {
    this.#byLink.set(peer.link, peer);
    this.ports.changed();
  }

  remove(link: PeerLink): void {
    const peer = this.on(link);
    peer?.sync.close();
    if (peer) this.ports.left(peer);
    this.#byLink.delete(link);
    this.ports.changed();
  }

  ban({ link }: Peer, reason: string): void {
    this.ports.metrics.peersBanned.inc();
    this.remove(link);
    link.ban(reason);
  }

  /** Bans the peer if the step finds its data invalid. Any other failure stops the replica. */
  judging(peer: Peer, step: () => void): void {
    try {
      step();
    } catch (error) {
      if (error instanceof InvalidDataError) this.ban(peer, error.message);
      else this.ports.fail(error);
    }
  }

  /** For a replica that is stopping, so it tells nobody. */
  clear(): void {
    for (const { sync } of this) sync.close();
    this.#byLink.clear();
  }
}
