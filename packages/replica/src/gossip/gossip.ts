import { NO_BYTES } from "@quorate/crypto";
import type { Question } from "@quorate/proto/sync";
import { Channel, type PeerHandlers, type PeerLink } from "@quorate/transport";
import { InvalidDataError } from "@quorate/types";
import type { ChainStore } from "../chain/store.ts";
import { Branches } from "../fork/branches.ts";
import type { Halt } from "../fork/halt.ts";
import type { ReplicaMetrics } from "../report/metrics.ts";
import { Backfill } from "../sync/backfill.ts";
import { BlockSync } from "../sync/block-sync.ts";
import { SyncLink, type SyncLinkPorts } from "../sync/sync-link.ts";
import type { DecidedBlocks } from "./decided-blocks.ts";
import { Fetcher } from "./fetcher.ts";
import { type Takers, takeBlockPart, takeConsensusMessage } from "./inbound.ts";
import { serve } from "./outbound.ts";
import { Peer } from "./peer.ts";
import type { RecentTxs } from "./recent-txs.ts";
import type { Relay } from "./relay.ts";
import { type IntakePorts, VoteIntake } from "./vote-intake.ts";

export interface GossipPorts extends IntakePorts, SyncLinkPorts {
  readonly store: ChainStore;
  readonly decided: DecidedBlocks;
  readonly halt: Halt;
  readonly relay: Relay;
  readonly recent: RecentTxs;
  readonly metrics: ReplicaMetrics;
  fail(error: unknown): void;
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
  readonly peers = new Map<PeerLink, Peer>();
  readonly blockSync: BlockSync;
  readonly #backfill: Backfill;
  readonly #takers: Takers;
  readonly #fetcher: Fetcher;
  #stopped = false;

  constructor(private readonly ports: GossipPorts) {
    const intake = new VoteIntake(ports);
    const isLinked = (peer: Peer): boolean => this.peers.get(peer.link) === peer;
    const branches = new Branches({ ...ports, isLinked, ban: this.#ban });
    this.#takers = { intake, branches, halt: ports.halt };
    this.#fetcher = new Fetcher(ports.clock, ports.recent, ports.changed);
    const syncing = { ...ports, peers: () => [...this.peers.values()] };
    this.blockSync = new BlockSync({ ...syncing, intake, judging: this.#judging });
    this.#backfill = new Backfill({ ...syncing, ban: this.#ban });
  }

  /** Call after any change. */
  flush(): void {
    if (this.#stopped) return;
    const { view, decided, halt } = this.ports;
    // A block that is invalid here may be of another branch, which peers can tell from the position.
    const isSyncing = this.blockSync.isFeeding && !view.divergence && !halt.fork;
    for (const peer of this.peers.values()) {
      this.#takers.branches.compare(peer);
      serve(peer, view, decided, isSyncing, halt.fork);
    }
    decided.dropBelow(Math.min(...this.peerHeights()));
    if (!halt.fork) this.#fetcher.update(view.current, this.peers);
    // Also when halted, since the branches may part below the lowest header.
    this.#backfill.update();
  }

  get awaitsTxs(): boolean {
    for (const { rebuild } of this.peers.values()) if (rebuild) return true;
    return false;
  }

  /** Finishes the blocks whose sketches lack nothing more. */
  rebuild(): void {
    const { view, recent } = this.ports;
    for (const peer of this.peers.values()) {
      const { rebuild } = peer;
      if (!rebuild) continue;
      const { current } = view;
      this.#judging(peer, () => {
        const isNeeded =
          !rebuild.slot.verdict && [...current.slots.values()].includes(rebuild.slot);
        if (!isNeeded || rebuild.finish(current, recent)) peer.rebuild = undefined;
      });
    }
  }

  peerHeights(): number[] {
    return [...this.peers.values()].flatMap(({ position }) => position?.height ?? []);
  }

  stop(): void {
    this.#stopped = true;
    this.#fetcher.stop();
    this.#backfill.stop();
    for (const { sync } of this.peers.values()) sync.close();
    this.peers.clear();
  }

  connected(link: PeerLink): void {
    if (this.#stopped) return;
    const answer: GossipPorts["answer"] = (question) =>
      peer.isOnOtherBranch && extendsChain(question) ? NO_BYTES : this.ports.answer(question);
    const peer: Peer = new Peer(link, new SyncLink(link, { ...this.ports, answer }));
    this.peers.set(link, peer);
    this.ports.relay.links.add(link);
    this.ports.changed();
  }

  disconnected(link: PeerLink): void {
    this.#forget(link);
  }

  drained(link: PeerLink): void {
    this.peers.get(link)?.sync.flush();
    this.ports.changed();
  }

  received(link: PeerLink, channel: Channel, payload: Uint8Array): void {
    const peer = this.peers.get(link);
    if (peer) this.#judging(peer, () => this.#take(peer, channel, payload));
  }

  readonly #judging = (peer: Peer, step: () => void): void => {
    try {
      step();
    } catch (error) {
      if (error instanceof InvalidDataError) this.#ban(peer, error.message);
      else this.ports.fail(error);
    }
  };

  readonly #ban = ({ link }: Peer, reason: string): void => {
    this.ports.metrics.peersBanned.inc();
    this.#forget(link);
    link.ban(reason);
  };

  #take(peer: Peer, channel: Channel, payload: Uint8Array): void {
    const { view, relay, recent, changed } = this.ports;
    switch (channel) {
      case Channel.consensus:
        takeConsensusMessage(peer, payload, view.current, this.#takers);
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

  #forget(link: PeerLink): void {
    const peer = this.peers.get(link);
    peer?.sync.close();
    if (peer) this.blockSync.downloads.discardFrom(peer);
    this.peers.delete(link);
    this.ports.relay.links.delete(link);
    this.ports.changed();
  }
}
