import type { ConsensusConfig } from "@quorate/runtime";

const IDLE_MS = 1000;

/** Without empty blocks, a block still comes well within any light client's trusting period. */
const HEARTBEAT_MS = 3_600_000;

export interface Demand {
  /** A peer has proposed, or more than a third of the power has voted. */
  readonly othersStarted: boolean;
  /** Transactions are pending, or the last block's are not yet proved by a header. */
  readonly urgent: boolean;
  /** Something needs a block, but may not set the chain racing: a new hash, evidence, a lone vote. */
  readonly needed: boolean;
  /** Every validator that has voted lately has precommitted the last block. */
  readonly stragglersIn: boolean;
}

/** How long after the last block the next height starts. */
export function pauseMs(config: ConsensusConfig, demand: Demand): number {
  const { createEmptyBlocks, createEmptyBlocksIntervalMs, timeoutCommitMs } = config;
  const { othersStarted, urgent, needed, stragglersIn } = demand;
  const steadyMs = timeoutCommitMs ?? IDLE_MS;
  if (othersStarted) return timeoutCommitMs ?? 0;
  if (urgent) return timeoutCommitMs ?? (stragglersIn ? 0 : config.timeoutStragglersMs);
  const idleMs = createEmptyBlocksIntervalMs || (createEmptyBlocks ? steadyMs : HEARTBEAT_MS);
  return Math.max(timeoutCommitMs ?? 0, needed ? Math.min(idleMs, steadyMs) : idleMs);
}

/** How long after the last block the next height starts, if nothing asks for one. */
export function idlePauseMs(config: ConsensusConfig): number {
  return pauseMs(config, {
    othersStarted: false,
    urgent: false,
    needed: false,
    stragglersIn: true,
  });
}
