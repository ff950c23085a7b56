import { toHex } from "@quorate/crypto";
import type { Fork } from "@quorate/forks";
import type { ServiceContext } from "@quorate/runtime";
import { topics } from "@quorate/transport";
import type { Vote } from "@quorate/types";
import type { SealedBlock } from "./chain/sealed-block.ts";
import { polkasOf } from "./fork/justifications.ts";
import type { Height } from "./height/height.ts";
import { durableState, type Parts, stopTimers } from "./parts.ts";

/** What the other parts do when something happens in one of them. */
export class Reactions {
  #isSettling = false;

  constructor(
    private readonly context: ServiceContext,
    private readonly parts: () => Parts,
  ) {}

  /** Acts once on all the changes of a moment, such as the messages of one frame. */
  readonly changed = (): void => {
    const { watch, tasks } = this.parts();
    watch.look();
    if (this.#isSettling) return;
    this.#isSettling = true;
    tasks.watch(Promise.resolve().then(() => this.#settle()));
  };

  #settle(): void {
    const { tasks, halt, gossip, blockSync, backfill, pacer, driver, metrics, store } =
      this.parts();
    if (tasks.ended) return;
    if (!halt.fork) {
      gossip.rebuild();
      blockSync.update();
      pacer.reconsider();
    }
    this.#isSettling = false;
    gossip.flush();
    // Also when halted, since the branches may part below the lowest header.
    backfill.update();
    const { round, votes, slots } = driver.current;
    metrics.chain.progressed(round, blockSync.isBehind);
    metrics.firstBlock.set(store.firstBlock);
    metrics.heldVotes.set(votes.all.length);
    metrics.heldBlocks.set(slots.size);
  }

  readonly committed = (
    height: Height,
    sealed: SealedBlock,
    round: number,
    executeMs: number,
  ): void => {
    const { joining, reporter, driver, recent, mempool, durability, evidence, pruner, app } =
      this.parts();
    // A node that is catching up sees only the deciding round.
    if (joining.hasJoined || height.core.votes.hasQuorumForAnything("precommit", 0)) {
      reporter.reportMissedTurns(height, round, this.context.config.consensus);
    }
    reporter.report(sealed, height.chain, round, executeMs);
    reporter.reportState(driver.current.chain);
    recent.forget(sealed.txHashes);
    mempool.announceBlocks();
    if (!durability.laggingState) this.reachedDisk();
    evidence.reportNow();
    pruner.committed(sealed.block.header.height, app.retainHeight);
  };

  readonly reachedDisk = (): void => {
    const parts = this.parts();
    parts.site.bus.publish(topics.blockCommitted, { height: durableState(parts).lastHeight });
  };

  readonly votedTwice = (first: Vote, second: Vote): void => {
    const { metrics, evidence } = this.parts();
    const { height, round, type, validatorAddress } = first;
    const validator = toHex(validatorAddress);
    this.context.logger.warn({ validator, height, round, type }, "a validator voted twice");
    metrics.conflicts.inc();
    evidence.keep(first, second);
  };

  readonly forked = (fork: Fork): Promise<void> => {
    const { driver, pruner, store } = this.parts();
    driver.stop();
    // Both branches are needed for the recovery.
    pruner.stop();
    this.changed();
    return store.saveFork(fork, polkasOf(driver.current));
  };

  readonly failed = (error: unknown): void => {
    stopTimers(this.parts());
    this.context.fail(error);
  };
}
