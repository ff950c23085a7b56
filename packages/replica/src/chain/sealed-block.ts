import { equalBytes } from "@quorate/crypto";
import {
  type Block,
  type BlockId,
  check,
  checkBlockBody,
  decodeBlock,
  hashTxs,
  headerHash,
} from "@quorate/types";

/** A block with all that is costly to derive from it, derived once. */
export interface SealedBlock {
  /** Its transactions are views of `bytes`. */
  readonly block: Block;
  readonly id: BlockId;
  readonly bytes: Uint8Array;
  /** End to end. */
  readonly txHashes: Uint8Array;
}

/** Stands in for `hashTxs` where the hashes are known. */
export type TxHasher = typeof hashTxs;

/** Throws unless the bytes, which matched the id's parts, are the block that its hash names. */
export function unsealBlock(
  bytes: Uint8Array,
  id: BlockId,
  hasher: TxHasher = hashTxs,
): SealedBlock {
  const block = decodeBlock(bytes);
  check(equalBytes(headerHash(block.header), id.hash), "the block has another hash than its id");
  const txHashes = hasher(block.txs);
  checkBlockBody(block, txHashes);
  return { block, id, bytes, txHashes };
}
