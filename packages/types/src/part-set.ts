import { merkleProofs, merkleRoot, verifyMerkleProof } from "@quorate/crypto";
import type * as pb from "@quorate/proto/types";
import type { PartSetHeader } from "./block-id.ts";
import { check, required } from "./invalid-data.ts";

export const PART_BYTES = 65_536;

/** A piece of an encoded block, with the proof that ties it to the block's id. */
export type Part = pb.Part;

export function partCount(blockBytes: number): number {
  return Math.ceil(blockBytes / PART_BYTES);
}

function piecesOf(bytes: Uint8Array): Uint8Array[] {
  return Array.from({ length: partCount(bytes.length) }, (_, index) =>
    bytes.subarray(index * PART_BYTES, (index + 1) * PART_BYTES),
  );
}

export function partSetHeaderOf(bytes: Uint8Array): PartSetHeader {
  return { total: partCount(bytes.length), hash: merkleRoot(piecesOf(bytes)) };
}

/** The parts are views of `bytes`. */
export function splitIntoParts(bytes: Uint8Array): { header: PartSetHeader; parts: Part[] } {
  const pieces = piecesOf(bytes);
  const { root, proofs } = merkleProofs(pieces);
  const parts = proofs.map((proof) => ({
    index: proof.index,
    bytes: pieces[proof.index] as Uint8Array,
    proof: { ...proof, aunts: [...proof.aunts] },
  }));
  return { header: { total: pieces.length, hash: root }, parts };
}

/** Whether the part is cut as `splitIntoParts` cuts, so that joining and splitting gives it back. */
function hasRegularSize(part: Part, { total }: PartSetHeader): boolean {
  const { length } = part.bytes;
  return part.index === total - 1 ? length > 0 && length <= PART_BYTES : length === PART_BYTES;
}

/** Throws unless the part belongs, at its index, to the set that the header names. */
export function verifyPart(part: Part, header: PartSetHeader): void {
  const proof = required(part.proof, "block part's proof");
  check(hasRegularSize(part, header), `block part ${part.index} has a wrong size`);
  check(
    proof.index === part.index &&
      proof.total === header.total &&
      verifyMerkleProof(header.hash, part.bytes, proof),
    `block part ${part.index} has a wrong proof`,
  );
}
