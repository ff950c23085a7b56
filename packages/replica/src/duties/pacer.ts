import { equalBytes, mapKey } from "@quorate/crypto";
import type { Cancel, Clock, ConsensusConfig } from "@quorate/runtime";
import { type BlockMeta, MILLISECOND } from "@quorate/types";
import type { Height } from "../height/height.ts";
import type { LastHeight } from "../height/last-height.ts";
import type { Joining } from "./joining.ts";
import { type Demand, pauseMs } from "./pace.ts";

/** A validator that has not voted in this many heights is not waited for. */
const SILENT_AFTER_HEIGHTS = 10;

/** Pending transactions that stay out of this many blocks in a row stop hurrying the chain. */
const FRUITLESS_BLOCKS = 20;

export interface PacerPorts {
  /** Leads to a call of `reconsider`. */
  changed(): void;
  readonly clock: Clock;
  readonly config: ConsensusConfig;
  readonly mempool: { readonly hasPending: boolean | undefined };
  readonly joining: Joining;
  readonly evidence: { readonly hasPending: boolean };
}

export interface Turn {
  readonly height: Height;
  readonly address: Uint8Array;
  /** It was under way before a crash, so it has had its pause. */
  readonly isResumed: boolean;
  readonly last: LastHeight | undefined;
  readonly lastBlock: BlockMeta | undefined;
}

type Waiting = Turn & { readonly sinceMs: number };

/** Decides when a validator starts each height. */
export class Pacer {
  #waiting: Waiting | undefined;
  #timer: { readonly dueMs: number; readonly cancel: Cancel } | undefined;
  #fruitlessBlocks = 0;
  /** The last height at which each validator voted, by address. */
  readonly #lastHeard = new Map<string, number>();
  #listeningTo: LastHeight | undefined;

  constructor(private readonly ports: PacerPorts) {}

  /** Starts the height when it is due. */
  await(turn: Turn): void {
    const { height, last, lastBlock } = turn;
    this.stop();
    this.#noteVoters(height.chain.height, [this.#listeningTo, last]);
    this.#listeningTo = last;
    this.#fruitlessBlocks = lastBlock?.numTxs ? 0 : this.#fruitlessBlocks + 1;
    this.#waiting = { ...turn, sinceMs: this.ports.clock.elapsedMs() };
    this.reconsider();
  }

  /** Call after anything that may have changed the demand for a block. */
  reconsider(): void {
    const { clock, config, mempool, joining } = this.ports;
    if (mempool.hasPending === false) this.#fruitlessBlocks = 0;
    const waiting = this.#waiting;
    if (!waiting) return;
    const { core, chain } = waiting.height;
    // A height that others have decided needs its block, and no more votes.
    if (core.phase !== "waiting" || core.votes.quorums("precommit").length > 0) {
      this.stop();
      return;
    }

    const pause = waiting.isResumed ? 0 : pauseMs(config, this.#demand(waiting));
    const dueMs = waiting.sinceMs + Math.max(pause, joining.holdMs(waiting.height));
    if (dueMs === Number.POSITIVE_INFINITY) return;
    const untilGenesisMs =
      chain.lastHeight === 0 ? (chain.lastTime - clock.now()) / MILLISECOND : 0;
    const delayMs = Math.max(dueMs - clock.elapsedMs(), Number(untilGenesisMs));
    if (delayMs <= 0) {
      this.stop();
      joining.join(waiting.height, waiting.address);
      waiting.height.start();
    } else if (this.#timer?.dueMs !== dueMs) {
      this.#timer?.cancel();
      const cancel = clock.after(Math.ceil(delayMs), () => {
        this.#timer = undefined;
        this.ports.changed();
      });
      this.#timer = { dueMs, cancel };
    }
  }

  stop(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
    this.#waiting = undefined;
  }

  #demand({ height, last, lastBlock }: Waiting): Demand {
    const { mempool, evidence } = this.ports;
    const { chain } = height;
    const hasTxs = mempool.hasPending === true;
    const isProved =
      lastBlock !== undefined &&
      equalBytes(lastBlock.header.appHash, chain.appHash) &&
      equalBytes(lastBlock.header.lastResultsHash, chain.lastResultsHash);
    const isAwaited = (address: Uint8Array, index: number): boolean =>
      !last?.hasPrecommitOf(index) && this.#lastHeard.has(mapKey(address));
    return {
      othersStarted: height.proposals.has(0) || height.core.votes.highestActiveRound >= 0,
      urgent:
        (hasTxs && this.#fruitlessBlocks < FRUITLESS_BLOCKS) ||
        (!isProved && Boolean(lastBlock?.numTxs)),
      // A restart begins with a block, so that restarts cannot put the heartbeat off for ever.
      needed:
        !this.ports.joining.hasJoined ||
        hasTxs ||
        !isProved ||
        evidence.hasPending ||
        height.votes.all.length > 0,
      stragglersIn: !chain.lastValidators?.validators.some(({ address }, index) =>
        isAwaited(address, index),
      ),
    };
  }

  /** The older of the two heights has had the time to collect its late votes. */
  #noteVoters(now: number, heights: readonly (LastHeight | undefined)[]): void {
    for (const vote of heights.flatMap((decided) => decided?.votes.all ?? [])) {
      this.#lastHeard.set(mapKey(vote.validatorAddress), vote.height);
    }
    for (const [address, height] of this.#lastHeard) {
      if (now - height > SILENT_AFTER_HEIGHTS) this.#lastHeard.delete(address);
    }
  }
}
