// CometBFT's worst cases for everything in a block but its transactions.
import { type ConsensusParams, maxBlockBytes } from "./params.ts";

const BLOCK_FRAMING_BYTES = 11;
const HEADER_BYTES = 626;
const COMMIT_BYTES = 94;
const COMMIT_SIG_BYTES = 111;

/** The room for transactions, each counted by `txBytesInBlock`. */
export function maxDataBytes(
  params: ConsensusParams,
  validatorCount: number,
  evidenceBytes = 0,
): number {
  const commitBytes = COMMIT_BYTES + COMMIT_SIG_BYTES * validatorCount;
  const taken = BLOCK_FRAMING_BYTES + HEADER_BYTES + commitBytes + evidenceBytes;
  return Math.max(0, maxBlockBytes(params) - taken);
}

/** A transaction with its protobuf tag and length. */
export function txBytesInBlock({ length }: Uint8Array): number {
  const lengthBytes = Math.max(1, Math.ceil((32 - Math.clz32(length)) / 7));
  return 1 + lengthBytes + length;
}
