import { NO_BYTES } from "@quorate/crypto";
import type { Question } from "@quorate/proto/sync";
import { Channel, type PeerHandlers, type PeerLink } from "@quorate/transport";
import { SyncLink, type SyncLinkPorts } from "../sync/sync-link.ts";
import type { DecidedBlocks } from "./decided-blocks.ts";
import { Fetcher } from "./fetcher.ts";
import { type Takers, takeBlockPart, takeConsensusMessage } from "./inbound.ts";
import { serve } from "./outbound.ts";
import { Peer } from "./peer.ts";
import type { Peers } from "./peers.ts";
import type { RecentTxs } from "./recent-txs.ts";
import type { Relay } from "./relay.ts";
import type { View } from "./view.ts";

export interface GossipPorts extends Takers, SyncLinkPorts {
  readonly view: View;
  readonly peers: Peers;
  readonly decided: DecidedBlocks;
  readonly relay: Relay;
  readonly recent: RecentTxs;
  /** Whether the current height was decided by a download. */
  isFeeding(): boolean;
  changed(): void;
}

/**
 * To a peer on another branch the answer would look forged, and it would hang up before the fork is
 * found. The search for the fork asks for one header at a time.
 */
function extendsChain({ sum }: Question): boolean {
  return sum?.$case === "blocks" || (sum?.$case === "headers" && sum.value.count > 1);
}

/** Keeps every peer supplied with what it lacks. It acts on events, and never polls. */
export class Gossip implements PeerHandlers {
  readonly #fetcher: Fetcher;
  #stopped = false;

  constructor(private readonly ports: GossipPorts) {
    this.#fetcher = new Fetcher(ports.clock, ports.recent, ports.changed);
  }

  /** Call after any change. */
  flush(): void {
    if (this.#stopped) return;
    const { view, peers, branches, decided, halt } = this.ports;
    // A block that is invalid here may be of another branch, which peers can tell from the position.
    const isSyncing = this.ports.isFeeding() && !view.divergence && !halt.fork;
    for (const peer of peers) {
      branches.compare(peer);
      serve(peer, view, decided, isSyncing, halt.fork);
    }
    decided.dropBelow(Math.min(...peers.heights));
    if (!halt.fork) this.#fetcher.update(view.current, peers);
  }

  get awaitsTxs(): boolean {
    for (const { rebuild } of this.ports.peers) if (rebuild) return true;
    return false;
  }

  /** Finishes the blocks whose sketches lack nothing more. */
  rebuild(): void {
    const { view, peers, recent } = this.ports;
    for (const peer of peers) {
      const { rebuild } = peer;
      if (!rebuild) continue;
      const { current } = view;
      peers.judging(peer, () => {
        const isNeeded =
          !rebuild.slot.verdict && [...current.slots.values()].includes(rebuild.slot);
        if (!isNeeded || rebuild.finish(current, recent)) peer.rebuild = undefined;
      });
    }
  }

  stop(): void {
    this.#stopped = true;
    this.#fetcher.stop();
    this.ports.peers.clear();
  }

  connected(link: PeerLink): void {
    if (this.#stopped) return;
    const answer: GossipPorts["answer"] = (question) =>
      peer.isOnOtherBranch && extendsChain(question) ? NO_BYTES : this.ports.answer(question);
    const peer: Peer = new Peer(link, new SyncLink(link, { ...this.ports, answer }));
    this.ports.peers.add(peer);
  }

  disconnected(link: PeerLink): void {
    this.ports.peers.remove(link);
  }

  drained(link: PeerLink): void {
    this.ports.peers.on(link)?.sync.flush();
    this.ports.changed();
  }

  received(link: PeerLink, channel: Channel, payload: Uint8Array): void {
    const peer = this.ports.peers.on(link);
    if (peer) this.ports.peers.judging(peer, () => this.#take(peer, channel, payload));
  }

  #take(peer: Peer, channel: Channel, payload: Uint8Array): void {
    const { view, relay, recent, changed } = this.ports;
    switch (channel) {
      case Channel.consensus:
        takeConsensusMessage(peer, payload, view.current, this.ports);
        changed();
        break;
      case Channel.blockParts:
        takeBlockPart(peer, payload, view.current, recent);
        if (peer.rebuild) changed();
        break;
      case Channel.sync:
        peer.sync.take(payload);
        break;
      case Channel.txs:
        relay.takeTxs(peer.link, payload);
        break;
      case Channel.evidence:
        relay.takeEvidence(payload);
        break;
    }
  }
}
