import { concatBytes, equalBytes, HASH_BYTES, NO_BYTES, toHex } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import { check, checkLength } from "./invalid-data.ts";

export interface PartSetHeader {
  readonly total: number;
  readonly hash: Uint8Array;
}

/** Names a block twice: by its header's hash, and by the Merkle root of its bytes. */
export interface BlockId {
  readonly hash: Uint8Array;
  readonly parts: PartSetHeader;
}

/** What the first block names as its predecessor. */
export const ZERO_BLOCK_ID: BlockId = { hash: NO_BYTES, parts: { total: 0, hash: NO_BYTES } };

export function checkHash(hash: Uint8Array, name: string): void {
  if (hash.length > 0) checkLength(hash, HASH_BYTES, name);
}

export function checkBlockId(id: BlockId): void {
  checkHash(id.hash, "block hash");
  checkHash(id.parts.hash, "part set hash");
}

export function blockIdFromProto(id: pb.BlockId | undefined): BlockId {
  const blockId = { hash: id?.hash ?? NO_BYTES, parts: id?.parts ?? ZERO_BLOCK_ID.parts };
  checkBlockId(blockId);
  return blockId;
}

export function isZeroBlockId(id: BlockId): boolean {
  return equalBlockIds(id, ZERO_BLOCK_ID);
}

export function checkCompleteBlockId(id: BlockId): void {
  checkLength(id.hash, HASH_BYTES, "block hash");
  checkLength(id.parts.hash, HASH_BYTES, "part set hash");
  check(id.parts.total > 0, "block id has no parts");
}

/** Undefined stands for nil. */
export function equalBlockIds(a: BlockId | undefined, b: BlockId | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  return (
    a.parts.total === b.parts.total &&
    equalBytes(a.hash, b.hash) &&
    equalBytes(a.parts.hash, b.parts.hash)
  );
}

/** Equal for equal ids only. */
export function formatBlockId(id: BlockId): string {
  return `${toHex(id.hash)}:${id.parts.total}:${toHex(id.parts.hash)}`;
}

/** The bytes by which the two votes of a piece of evidence are ordered. */
export function blockIdSortKey(id: BlockId = ZERO_BLOCK_ID): Uint8Array {
  return concatBytes([id.hash, pb.PartSetHeader.encode(id.parts).finish()]);
}
