import { equalBytes, toHex } from "@quorate/crypto";
import { type Committee, type Fork, verifyFork } from "@quorate/forks";
import type { Logger } from "@quorate/runtime";
import {
  type Commit,
  check,
  checkCompleteBlockId,
  equalBlockIds,
  required,
  verifyCommit,
  withoutExtensions,
} from "@quorate/types";
import { mayBeAccused } from "../chain/pruning.ts";
import type { ChainState } from "../chain/state.ts";
import type { ChainStore } from "../chain/store.ts";
import type { ReplicaMetrics } from "../report/metrics.ts";

export interface HaltPorts {
  readonly store: ChainStore;
  readonly logger: Logger;
  readonly metrics: ReplicaMetrics;
  state(): ChainState;
  /** Stops the height in progress, and stores the fork. */
  halted(fork: Fork): Promise<void>;
  later(work: Promise<unknown>): void;
}

export function describeHalt({ height }: Fork): string {
  return `halted: the chain forked at height ${height}; run \`quorate audit\``;
}

/**
 * Halts the replica on two commits for different blocks by one height's validators, within the evidence
 * period, and on nothing less. Of several forks it keeps the lowest, where a recovery must begin.
 */
export class Halt {
  fork: Fork | undefined;
  /** Resolves once `fork` is durable. */
  stored: Promise<void> = Promise.resolve();

  constructor(private readonly ports: HaltPorts) {
    this.fork = ports.store.fork();
    if (this.fork) this.#report(this.fork);
  }

  /** Whether this node knows the height's validators, and they still answer for what they sign. */
  canJudge(height: number): boolean {
    const { store } = this.ports;
    const state = this.ports.state();
    if (height === state.height) return true;
    return (
      height >= store.firstHeader &&
      height <= state.lastHeight &&
      mayBeAccused(height, state, store)
    );
  }

  /**
   * A peer on a branch that left this node's earlier may have had other validators by then. Nobody is
   * banned for that, so this has to stay cheap.
   */
  canJudgeBy(validatorsHash: Uint8Array, height: number): boolean {
    if (!this.canJudge(height)) return false;
    const state = this.ports.state();
    const own =
      height === state.height
        ? state.validators.hash
        : this.ports.store.meta(height).header.validatorsHash;
    return equalBytes(validatorsHash, own);
  }

  /** Throws `InvalidDataError` unless this is a valid commit for another block than the node's own. */
  show(rival: Commit): void {
    const { height, blockId } = rival;
    const { lastHeight } = this.ports.state();
    check(
      height <= lastHeight,
      `the commit is of height ${height}, and this node is at ${lastHeight}`,
    );
    check(this.canJudge(height), `height ${height} is outside the evidence period, or not stored`);
    const own = this.ports.store.seenCommit(height);
    check(
      !equalBlockIds(own.blockId, blockId),
      `the commit is for this node's own block ${height}`,
    );
    // Peers and audits refuse a fork with any other.
    checkCompleteBlockId(blockId);
    const committee = this.#committeeAt(height);
    verifyCommit(rival, { ...committee, blockId });
    this.#halt(committee, own, rival);
  }

  /** Takes a halted peer's commits. Throws `InvalidDataError` on what no correct peer would send. */
  take(validatorsHash: Uint8Array, commits: readonly [Commit, Commit]): void {
    const { height } = commits[0];
    if (!this.#isNews(height) || !this.canJudgeBy(validatorsHash, height)) return;
    const committee = this.#committeeAt(height);
    verifyFork({ ...committee, commits });
    const isDecided = height <= this.ports.state().lastHeight;
    const own = isDecided ? this.ports.store.seenCommit(height) : commits[0];
    const rival = commits.find(({ blockId }) => !equalBlockIds(blockId, own.blockId));
    this.#halt(committee, own, required(rival, "a rival commit"));
  }

  #isNews(height: number): boolean {
    return height < (this.fork?.height ?? Number.POSITIVE_INFINITY);
  }

  #committeeAt(height: number): Committee {
    const { chainId } = this.ports.state();
    return { chainId, height, validators: this.ports.store.validatorsAt(height) };
  }

  #halt(committee: Committee, own: Commit, rival: Commit): void {
    if (!this.#isNews(committee.height)) return;
    this.fork = { ...committee, commits: [withoutExtensions(own), withoutExtensions(rival)] };
    this.#report(this.fork);
    this.stored = this.ports.halted(this.fork);
    this.ports.later(this.stored);
  }

  #report(fork: Fork): void {
    const blocks = fork.commits.map(({ blockId }) => toHex(blockId.hash));
    this.ports.metrics.forkHeight.set(fork.height);
    this.ports.logger.error({ height: fork.height, blocks }, describeHalt(fork));
  }
}
