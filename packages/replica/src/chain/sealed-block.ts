import { equalBytes } from "@quorate/crypto";
import {
  type Block,
  type BlockId,
  check,
  checkBlockBody,
  decodeBlock,
  headerHash,
  txHash,
} from "@quorate/types";

/** A block with all that is costly to derive from it, derived once. */
export interface SealedBlock {
  readonly block: Block;
  readonly id: BlockId;
  readonly bytes: Uint8Array;
  readonly txHashes: readonly Uint8Array[];
}

/** Throws unless the bytes, which matched the id's parts, are the block that its hash names. */
export function unsealBlock(bytes: Uint8Array, id: BlockId): SealedBlock {
  const block = decodeBlock(bytes);
  check(equalBytes(headerHash(block.header), id.hash), "the block has another hash than its id");
  const txHashes = block.txs.map(txHash);
  checkBlockBody(block, txHashes);
  return { block, id, bytes, txHashes };
}
