import type { ConsensusParams } from "../params.ts";
import { type Evidence, evidenceHeight } from "./evidence.ts";

interface Moment {
  readonly height: number;
  readonly time: bigint;
}

/** Evidence expires once it is too old both in blocks and in time, as of the latest block. */
export function isTooOldForEvidence(
  block: Moment,
  { evidence: limits }: ConsensusParams,
  latest: Moment,
): boolean {
  return (
    latest.height - block.height > limits.maxAgeNumBlocks &&
    latest.time - block.time > limits.maxAgeDuration
  );
}

export function isEvidenceExpired(
  evidence: Evidence,
  params: ConsensusParams,
  latest: Moment,
): boolean {
  const block = { height: evidenceHeight(evidence), time: evidence.timestamp };
  return isTooOldForEvidence(block, params, latest);
}
