import { equalBytes, type PublicKey, toHex } from "@quorate/crypto";
import {
  type Block,
  check,
  equalBlockIds,
  formatTime,
  InvalidDataError,
  maxBlockBytes,
  type Vote,
  verifyCommit,
} from "@quorate/types";
import { fixedHeaderFields } from "./header-fields.ts";
import type { ChainReader } from "./reader.ts";
import type { SealedBlock } from "./sealed-block.ts";
import type { ChainState } from "./state.ts";
import { validateEvidenceList } from "./validate-evidence.ts";

export type SignatureCheck = (vote: Vote, key: PublicKey) => boolean;

const FIXED_HASHES = {
  appHash: "application hash",
  lastResultsHash: "last results hash",
  validatorsHash: "validators hash",
  nextValidatorsHash: "next validators hash",
  consensusHash: "consensus hash",
} as const;

function validateHeader({ header, lastCommit }: Block, state: ChainState): void {
  const expected = fixedHeaderFields(state, lastCommit);
  check(header.chainId === expected.chainId, "the block is of another chain");
  check(header.height === expected.height, `the block's height is ${header.height}`);
  check(header.version.app === expected.version.app, "wrong application version");
  check(equalBlockIds(header.lastBlockId, expected.lastBlockId), "wrong last block id");
  for (const field of Object.keys(FIXED_HASHES) as (keyof typeof FIXED_HASHES)[]) {
    if (equalBytes(header[field], expected[field])) continue;
    const [theirs, ours] = [toHex(header[field].subarray(0, 64)), toHex(expected[field])];
    throw new InvalidDataError(
      `the block's ${FIXED_HASHES[field]} is "${theirs}", and this node's is "${ours}"`,
    );
  }
  check(
    state.validators.find(header.proposerAddress) !== undefined,
    "the proposer is no validator",
  );
  if (header.time !== expected.time) {
    throw new InvalidDataError(`the block's time is not ${formatTime(expected.time)}`);
  }
  check(state.lastHeight === 0 || header.time > state.lastTime, "the block's time does not rise");
}

/** The paper's `valid(v)`, on which all correct nodes agree. Throws the reason for a no. */
export function validateBlock(
  { block, bytes }: SealedBlock,
  state: ChainState,
  chain: ChainReader,
  isSigned?: SignatureCheck,
): void {
  const { chainId, lastHeight: height, lastBlockId: blockId, lastValidators: validators } = state;
  check(bytes.length <= maxBlockBytes(state.params), "the block is above block.max_bytes");
  if (validators) {
    verifyCommit(block.lastCommit, { chainId, height, blockId, validators }, isSigned);
  } else {
    check(block.lastCommit.signatures.length === 0, "the first block has a last commit");
  }
  validateHeader(block, state);
  validateEvidenceList(block.evidence, state, chain);
}
