import type { DecidedBlock } from "@quorate/proto/sync";
import * as pb from "@quorate/proto/types";
import type { Clock, Logger } from "@quorate/runtime";
import {
  check,
  commitFromProto,
  decodeProto,
  equalBlockIds,
  MAX_VALIDATORS,
  splitIntoParts,
  withFieldLimit,
} from "@quorate/types";
import type { Peer } from "../gossip/peer.ts";
import type { View } from "../gossip/view.ts";
import type { VoteIntake } from "../gossip/vote-intake.ts";
import type { Height } from "../height/height.ts";
import type { ReplicaMetrics } from "../report/metrics.ts";
import { type DownloadPorts, Downloads } from "./downloads.ts";
import { Progress } from "./progress.ts";

const COMMIT = withFieldLimit(pb.Commit, 10 * MAX_VALIDATORS);

/** Under load, correct nodes are often a height or two apart. */
const BEHIND_BY_HEIGHTS = 3;
/** Gossip sometimes beats a download, so a sync has not ended at the first height that it misses. */
const RECENT_HEIGHTS = 8;

export interface BlockSyncPorts extends DownloadPorts {
  readonly clock: Clock;
  readonly logger: Logger;
  readonly metrics: ReplicaMetrics;
  readonly view: View;
  readonly intake: VoteIntake;
}

/**
 * Hands each height its commit and its block, downloaded ahead of time. It is no mode: the core
 * decides as ever and gossip goes on, so a peer's false claim to be ahead holds nothing up.
 */
export class BlockSync {
  readonly downloads: Downloads;
  #lastFed = Number.NEGATIVE_INFINITY;
  #progress: Progress | undefined;
  #hasWarnedOfGap = false;

  constructor(private readonly ports: BlockSyncPorts) {
    this.downloads = new Downloads(ports);
  }

  /** Whether the current height was decided by a download. */
  get isFeeding(): boolean {
    return this.#lastFed === this.ports.view.current.chain.height;
  }

  /** Whether it was, and the next height is downloaded too. */
  get isStreaming(): boolean {
    return this.isFeeding && this.downloads.at(this.#lastFed + 1) !== undefined;
  }

  /** Peers' heights are only claims, so this takes most of them. */
  get isBehind(): boolean {
    return 2 * this.#peersAhead().length > this.ports.peers.size;
  }

  /** Whether more than claims say that the height is long decided. */
  isPast(height: number): boolean {
    if (this.downloads.at(height)) return true;
    return height - this.#lastFed <= RECENT_HEIGHTS && this.isBehind;
  }

  /** Call after any change. */
  update(): void {
    const { view, peers } = this.ports;
    const { current } = view;
    const found = current.core.phase !== "ended" && this.downloads.at(current.chain.height);
    if (found) peers.judging(found.peer, () => this.#feed(current, found.peer, found.decided));
    this.downloads.update(current.chain);
    this.#report();
  }

  /** For a node that is behind. */
  describe(): string {
    const { lastHeight } = this.ports.view.current.chain;
    const where = this.#progress?.describe(lastHeight, this.#target()) ?? lastHeight;
    return this.#gap() ?? `catching up, at height ${where}`;
  }

  #feed(current: Height, peer: Peer, { commit: encoded, block }: DecidedBlock): void {
    const commit = commitFromProto(decodeProto(COMMIT, encoded, "a commit"));
    const { header, parts } = splitIntoParts(block);
    const id = { hash: commit.blockId.hash, parts: header };
    check(equalBlockIds(id, commit.blockId), "a synced block is not the one that its commit names");
    this.ports.intake.takeCommit(peer, commit);
    current.addWholeBlock(commit.blockId, block, parts);
    this.#lastFed = current.chain.height;
    this.ports.metrics.syncedBlocks.inc();
    this.#progress ??= new Progress(this.ports.clock, current.chain.lastHeight);
  }

  #peersAhead(): Peer[] {
    const behindAt = this.ports.view.current.chain.height + BEHIND_BY_HEIGHTS;
    return [...this.ports.peers].filter(({ position }) => position && position.height >= behindAt);
  }

  /** The middle claim, which a few liars cannot move. */
  #target(): number {
    const claims = this.#peersAhead().map(({ position }) => (position?.height ?? 0) - 1);
    const middle = claims.sort((a, b) => a - b)[(claims.length - 1) >> 1];
    return middle ?? this.ports.view.current.chain.lastHeight;
  }

  #gap(): string | undefined {
    const { height } = this.ports.view.current.chain;
    const lowest = Math.min(...this.#peersAhead().map(({ position }) => position?.firstBlock ?? 0));
    if (lowest <= height || !this.isBehind) return undefined;
    return (
      `no peer has block ${height}, and the lowest that any has is ${lowest}: ` +
      "add a peer that keeps older blocks, or start afresh with statesync.enable"
    );
  }

  #report(): void {
    const { logger, view } = this.ports;
    const { lastHeight: height } = view.current.chain;
    const gap = this.downloads.isIdle ? this.#gap() : undefined;
    if (gap && !this.#hasWarnedOfGap) logger.warn({ why: gap }, "cannot catch up");
    this.#hasWarnedOfGap = gap !== undefined;
    if (this.downloads.isIdle && !this.isBehind) this.#progress = undefined;
    if (!this.#progress?.takeTurnToReport()) return;
    const target = this.#target();
    const secondsLeft = this.#progress.secondsLeft(height, target);
    logger.info({ height, target, secondsLeft }, "syncing blocks");
  }
}
