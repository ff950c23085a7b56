import type { Clock } from "@quorate/runtime";
import { Channel, type PeerHandlers, type PeerLink } from "@quorate/transport";
import { InvalidDataError } from "@quorate/types";
import type { ReplicaMetrics } from "../metrics.ts";
import type { DecidedBlocks } from "./decided-blocks.ts";
import { Fetcher } from "./fetcher.ts";
import { takeBlockPart, takeConsensusMessage } from "./inbound.ts";
import { serve } from "./outbound.ts";
import { Peer } from "./peer.ts";
import type { Relay } from "./relay.ts";
import { type IntakePorts, VoteIntake } from "./vote-intake.ts";

export interface GossipPorts extends IntakePorts {
  readonly clock: Clock;
  readonly decided: DecidedBlocks;
  readonly relay: Relay;
  readonly metrics: ReplicaMetrics;
  fail(error: unknown): void;
}

/** Keeps every peer supplied with what it lacks. It acts on events, and never polls. */
export class Gossip implements PeerHandlers {
  readonly peers = new Map<PeerLink, Peer>();
  readonly #intake: VoteIntake;
  readonly #fetcher: Fetcher;
  #stopped = false;

  constructor(private readonly ports: GossipPorts) {
    this.#intake = new VoteIntake(ports);
    this.#fetcher = new Fetcher(ports.clock, ports.changed);
  }

  /** Call after any change. */
  flush(): void {
    if (this.#stopped) return;
    const { view, decided } = this.ports;
    for (const peer of this.peers.values()) serve(peer, view, decided);
    this.#fetcher.update(view.current, this.peers);
  }

  peerHeights(): number[] {
    return [...this.peers.values()].flatMap(({ position }) => position?.height ?? []);
  }

  stop(): void {
    this.#stopped = true;
    this.#fetcher.stop();
  }

  connected(link: PeerLink): void {
    this.peers.set(link, new Peer(link));
    this.ports.relay.links.add(link);
    this.ports.changed();
  }

  disconnected(link: PeerLink): void {
    this.#forget(link);
  }

  drained(): void {
    this.ports.changed();
  }

  received(link: PeerLink, channel: Channel, payload: Uint8Array): void {
    const peer = this.peers.get(link);
    if (!peer || this.#stopped) return;
    try {
      this.#take(peer, channel, payload);
    } catch (error) {
      if (!(error instanceof InvalidDataError)) {
        this.ports.fail(error);
        return;
      }
      this.ports.metrics.peersBanned.inc();
      this.#forget(link);
      link.ban(error.message);
    }
  }

  #take(peer: Peer, channel: Channel, payload: Uint8Array): void {
    const { view, relay, changed } = this.ports;
    switch (channel) {
      case Channel.consensus:
        takeConsensusMessage(peer, payload, view.current, this.#intake);
        changed();
        break;
      case Channel.blockParts:
        takeBlockPart(payload, view.current);
        break;
      case Channel.txs:
        relay.takeTxs(peer.link, payload);
        break;
      case Channel.evidence:
        relay.takeEvidence(payload);
        break;
    }
  }

  #forget(link: PeerLink): void {
    this.peers.delete(link);
    this.ports.relay.links.delete(link);
    this.ports.changed();
  }
}
