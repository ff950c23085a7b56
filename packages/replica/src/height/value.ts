// To the consensus core, a block is the text of its id.
import type { Value, VoteValue } from "@quorate/consensus";
import { fromHex } from "@quorate/crypto";
import { type BlockId, formatBlockId } from "@quorate/types";

/** Equal to no block's value. */
export const UNKNOWN_VALUE: Value = "";

export function voteValueOf(blockId: BlockId | undefined): VoteValue {
  return blockId ? formatBlockId(blockId) : null;
}

export function blockIdOf(value: Value): BlockId {
  const [hash = "", total, partsHash = ""] = value.split(":");
  return { hash: fromHex(hash), parts: { total: Number(total), hash: fromHex(partsHash) } };
}
