import { toHex } from "@quorate/crypto";
import type { Clock, ConsensusConfig, Logger } from "@quorate/runtime";
import { SECOND } from "@quorate/types";
import type { SealedBlock } from "../chain/sealed-block.ts";
import type { ChainState } from "../chain/state.ts";
import type { Height } from "../height/height.ts";
import type { ReplicaMetrics } from "./metrics.ts";

/** Just under the idle pace: an idle chain logs every block, and a busy one sums them up. */
const LOG_EVERY_MS = 900;

const MISSED_BECAUSE = {
  "not-sent": "the others moved on first; is timeout_commit longer than theirs, or the node slow?",
  "not-accepted":
    "the proposal came too late or was refused; is timeout_commit longer than others'?",
};

/** Puts the chain's progress in the metrics and the log. */
export class BlockReporter {
  #loggedAtMs = Number.NEGATIVE_INFINITY;
  #unlogged = { blocks: 0, txs: 0 };

  constructor(
    private readonly metrics: ReplicaMetrics,
    private readonly logger: Logger,
    private readonly clock: Clock,
  ) {}

  /** Says why this validator's turns to propose, before the deciding round, came to nothing. */
  reportMissedTurns(height: Height, decidedRound: number, config: ConsensusConfig): void {
    for (let round = 0; round < decidedRound; round++) {
      if (!height.proposes(round)) continue;
      const cause = height.proposals.has(round) ? "not-accepted" : "not-sent";
      this.metrics.missedProposals.inc({ cause });
      const { timeoutCommitMs, timeoutProposeMs } = config;
      const where = { height: height.chain.height, round, timeoutCommitMs, timeoutProposeMs };
      this.logger.warn({ ...where, why: MISSED_BECAUSE[cause] }, "missed a turn to propose");
    }
  }

  /** Call at the start, and after each block. */
  reportState(state: ChainState): void {
    this.metrics.chain.entered(state);
    this.metrics.blockTime.set(Number(state.lastTime / SECOND));
  }

  report(sealed: SealedBlock, before: ChainState, round: number, executeMs: number): void {
    const { metrics, clock } = this;
    const { block, id } = sealed;
    metrics.chain.committed(sealed, before);
    metrics.evidence.inc(block.evidence.length);
    metrics.lightAttacks.inc(
      block.evidence.filter(({ kind }) => kind === "light-client-attack").length,
    );
    metrics.failedRounds.inc(round);
    metrics.executeSeconds.observe(executeMs / 1000);

    this.#unlogged.blocks++;
    this.#unlogged.txs += block.txs.length;
    if (clock.elapsedMs() - this.#loggedAtMs < LOG_EVERY_MS) return;
    const latest = { height: block.header.height, round, hash: toHex(id.hash) };
    this.logger.info({ ...latest, ...this.#unlogged }, "committed");
    this.#loggedAtMs = clock.elapsedMs();
    this.#unlogged = { blocks: 0, txs: 0 };
  }
}
