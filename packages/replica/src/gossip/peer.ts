import type { Value } from "@quorate/consensus";
import type { Fork } from "@quorate/forks";
import { encodeProto } from "@quorate/proto/encode";
import { ConsensusMessage, type Position } from "@quorate/proto/gossip";
import { Channel, type PeerLink } from "@quorate/transport";
import { check, type Proposal, type Vote } from "@quorate/types";
import type { VoteLog } from "../height/vote-log.ts";
import type { SyncLink } from "../sync/sync-link.ts";
import { Backlog } from "./backlog.ts";
import type { Rebuild } from "./rebuild.ts";

/** A height needs at most six blocks at once, so a correct peer never offers or wants more. */
export const MAX_BLOCKS_PER_PEER = 8;
/** A node that lacks more of a block's transactions asks for its parts. */
export const MAX_WANTED_TXS = 8192;

/** What a peer awaits of one block. A block that has no sketch is sent in parts instead. */
export interface Wish {
  readonly kind: "parts" | "sketch" | "txs";
  /** Of transactions for `txs`, and otherwise of parts. */
  readonly indexes: Set<number>;
}

/** How far through a vote log a peer has been served. */
interface Cursor {
  next: number;
  /** Passed over for now, being of rounds too far ahead of the peer's. */
  deferred: Vote[];
  deferredAtRound: number;
}

/** What a peer has, and what it has asked for. It starts from nothing on every new link. */
export class Peer {
  /** Undefined until the peer has said. */
  position: Position | undefined;
  /** What this node last said of itself. */
  told: Position | undefined;
  /** The last of its positions whose parent block was compared with this node's. */
  comparedHeight = 0;
  /** It says that it has another block than this node at some height. */
  isOnOtherBranch = false;
  /** The fork that it was last sent. */
  toldFork: Fork | undefined;
  /** The messages that have passed either way. */
  readonly has = new WeakSet<Vote | Proposal>();
  /** The certificates and pushes that went out for the peer's height. */
  readonly sent = new Set<string>();
  /** The blocks that were last offered to it, for its height. */
  offered: readonly unknown[] = [];
  /** For its height. */
  readonly wants = new Map<Value, Wish>();
  /** The last sketch that it sent, while that lacks transactions. */
  rebuild: Rebuild | undefined;
  /** The blocks that it offers, and whether it pushes each. */
  offers: { readonly height: number; readonly blocks: ReadonlyMap<Value, boolean> } | undefined;
  /** How often it was asked for a block and was slow. */
  stalls = 0;
  readonly backlog = new Backlog();
  /** The verified start of a certificate that it is sending in pieces. */
  certificateSoFar: readonly Vote[] = [];
  readonly #cursors = new WeakMap<VoteLog, Cursor>();

  constructor(
    readonly link: PeerLink,
    readonly sync: SyncLink,
  ) {}

  send(sum: ConsensusMessage["sum"]): void {
    this.link.send(Channel.consensus, encodeProto(ConsensusMessage, { sum }));
  }

  moveTo(position: Position): void {
    const before = this.position ?? { height: 0, round: 0 };
    const advance = position.height - before.height || position.round - before.round;
    check(advance >= 0, "the peer's position went back");
    this.position = position;
    if (position.height === before.height) return;
    this.backlog.dropBefore(position.height);
    this.sent.clear();
    this.wants.clear();
    this.offered = [];
  }

  want(value: Value, kind: Wish["kind"], indexes: Iterable<number>): void {
    this.wants.delete(value);
    this.wants.set(value, { kind, indexes: new Set(indexes) });
    const [oldest] = this.wants.keys();
    if (this.wants.size > MAX_BLOCKS_PER_PEER) this.wants.delete(oldest as Value);
  }

  /** The log's votes up to `lastRound` that the peer lacks. From now on it counts as having them. */
  takeNews(log: VoteLog, lastRound: number): Vote[] {
    const cursor = this.#cursors.get(log) ?? { next: 0, deferred: [], deferredAtRound: lastRound };
    this.#cursors.set(log, cursor);
    const retried = lastRound > cursor.deferredAtRound ? cursor.deferred.splice(0) : [];
    const candidates = retried.concat(log.all.slice(cursor.next));
    cursor.next = log.all.length;
    cursor.deferredAtRound = lastRound;

    const news: Vote[] = [];
    for (const vote of candidates) {
      if (this.has.has(vote)) continue;
      if (vote.round > lastRound) cursor.deferred.push(vote);
      else news.push(vote);
    }
    for (const vote of news) this.has.add(vote);
    return news;
  }
}
