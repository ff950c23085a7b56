import type { Timeouts } from "@quorate/consensus";
import type { ConsensusConfig } from "@quorate/runtime";

export function timeoutsOf(config: ConsensusConfig): Timeouts {
  return {
    propose: { baseMs: config.timeoutProposeMs, deltaMs: config.timeoutProposeDeltaMs },
    prevote: { baseMs: config.timeoutPrevoteMs, deltaMs: config.timeoutPrevoteDeltaMs },
    precommit: { baseMs: config.timeoutPrecommitMs, deltaMs: config.timeoutPrecommitDeltaMs },
  };
}
