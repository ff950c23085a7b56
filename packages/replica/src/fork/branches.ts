import { equalBytes } from "@quorate/crypto";
import { type Clock, type Logger, pause } from "@quorate/runtime";
import {
  type Commit,
  check,
  commitFromProto,
  equalBlockIds,
  InvalidDataError,
  required,
} from "@quorate/types";
import type { ChainReader } from "../chain/reader.ts";
import type { Peer } from "../gossip/peer.ts";
import type { Peers } from "../gossip/peers.ts";
import type { View } from "../gossip/view.ts";
import { askForHeaders } from "../sync/headers.ts";
import type { Halt } from "./halt.ts";

const PATIENCE_MS = 4000;
const RETRY_MS = 1000;

/** What a peer says of one height. */
interface Claim {
  readonly commit: Commit;
  readonly validatorsHash: Uint8Array;
}

export interface BranchesPorts {
  readonly clock: Clock;
  readonly logger: Logger;
  readonly store: ChainReader;
  readonly view: View;
  readonly halt: Halt;
  readonly peers: Peers;
  later(work: Promise<unknown>): void;
}

/**
 * Notices a peer that builds on another block than this node's, and asks it for the commit with which
 * the branches part. Of two such nodes the one that is further notices, and tells the other.
 */
export class Branches {
  /** For each peer on another branch, the lowest height that its last search could reach. */
  readonly #searchedFrom = new WeakMap<Peer, number>();
  readonly #searching = new WeakSet<Peer>();

  constructor(private readonly ports: BranchesPorts) {}

  /** Call when the peer or this node has moved, before anything else passes between them. */
  compare(peer: Peer): void {
    const { position, comparedHeight, isOnOtherBranch } = peer;
    if (isOnOtherBranch) this.#search(peer);
    if (isOnOtherBranch || !position?.parentHash || position.height === comparedHeight) return;
    const own = this.#hashAt(position.height - 1);
    if (!own) return;
    peer.comparedHeight = position.height;
    if (equalBytes(own, position.parentHash)) return;
    peer.isOnOtherBranch = true;
    const where = { peer: peer.link.node.id, height: position.height - 1 };
    this.ports.logger.warn(
      where,
      "a peer says that it has another block, and is sent no more votes",
    );
    this.#search(peer);
  }

  /** Again whenever both have older headers, as a node does soon after it began at a snapshot. */
  #search(peer: Peer): void {
    const { store, peers, later } = this.ports;
    if (!peers.has(peer) || this.#searching.has(peer)) return;
    const lowest = Math.max(store.firstHeader, peer.position?.firstHeader ?? 0);
    if (lowest >= (this.#searchedFrom.get(peer) ?? Number.POSITIVE_INFINITY)) return;
    this.#searchedFrom.set(peer, lowest);
    this.#searching.add(peer);
    later(
      this.#investigate(peer, peer.comparedHeight - 1).then(() => {
        this.#searching.delete(peer);
        this.#search(peer);
      }),
    );
  }

  #hashAt(height: number): Uint8Array | undefined {
    const { store, view } = this.ports;
    const { lastHeight, lastBlockId } = view.current.chain;
    if (height < store.firstHeader || height > lastHeight) return undefined;
    return (height === lastHeight ? lastBlockId : store.meta(height).blockId).hash;
  }

  async #investigate(peer: Peer, differsAt: number): Promise<void> {
    const { halt, peers } = this.ports;
    try {
      const rival = await this.#firstRival(peer, differsAt);
      if (!rival || !peers.has(peer)) return;
      if (halt.canJudgeBy(rival.validatorsHash, rival.commit.height)) halt.show(rival.commit);
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      peers.ban(peer, `the peer is on another branch, and its commit fails: ${error.message}`);
    }
  }

  /** Bisects. Only at the first differing height are both branches sure to have one validator set. */
  async #firstRival(peer: Peer, differsAt: number): Promise<Claim | undefined> {
    const { store, halt, peers } = this.ports;
    const isTooOld = (height: number): boolean =>
      height < (peer.position?.firstHeader ?? 0) || !halt.canJudge(height);
    let [low, high] = [store.firstHeader, differsAt];
    let rival: Claim | undefined;
    while (low <= high && peers.has(peer)) {
      const middle = Math.floor((low + high) / 2);
      if (isTooOld(middle)) {
        low = middle + 1;
        continue;
      }
      const own = store.meta(middle).blockId;
      const theirs = await this.#commitOf(peer, middle);
      if (!theirs) continue;
      if (equalBlockIds(theirs.commit.blockId, own)) low = middle + 1;
      else [rival, high] = [theirs, middle - 1];
    }
    return rival;
  }

  /** Undefined, after a pause, if the peer gave none. */
  async #commitOf(peer: Peer, height: number): Promise<Claim | undefined> {
    const { clock, peers } = this.ports;
    const [kept] = await askForHeaders(peer.sync.asker, height, 1, { patienceMs: PATIENCE_MS });
    if (!kept) {
      if (peers.has(peer)) await pause(clock, RETRY_MS);
      return undefined;
    }
    const commit = commitFromProto(kept.signedHeader?.commit);
    check(commit.height === height, "it is of another height than was asked for");
    return { commit, validatorsHash: required(kept.signedHeader?.header, "header").validatorsHash };
  }
}
