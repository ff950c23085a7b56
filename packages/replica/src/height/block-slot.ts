import { allocateBytes, copyBytes } from "@quorate/crypto";
import { type BlockId, PART_BYTES, type Part, required, verifyPart } from "@quorate/types";
import type { SealedBlock } from "../chain/sealed-block.ts";
import { BlockSketch } from "./block-sketch.ts";

/** Each costs a whole block's memory and hashing, though it may be small and its sender a stranger. */
const MAX_FAILED_SKETCHES = 2;

export type Verdict =
  | { readonly valid: true; readonly sealed: SealedBlock }
  | { readonly valid: false; readonly problem: string };

export interface PartSource {
  readonly id: BlockId;
  readonly sketch?: BlockSketch | undefined;
  part(index: number): Part | undefined;
}

/** A block that this height needs, from its first part to the verdict on the whole. */
export class BlockSlot implements PartSource {
  readonly #parts = new Map<number, Part>();
  #buffer: Uint8Array | undefined;
  #sketch: { readonly value: BlockSketch | undefined } | undefined;
  /** Set once every part has come. */
  verdict: Verdict | undefined;
  /** Made here, so no peer has it unless this node sends it. */
  isOwn = false;
  /** How often a sketch was filled in and gave other bytes. */
  failedSketches = 0;

  constructor(readonly id: BlockId) {}

  get partCount(): number {
    return this.#parts.size;
  }

  get takesSketches(): boolean {
    return this.failedSketches < MAX_FAILED_SKETCHES;
  }

  get sealed(): SealedBlock | undefined {
    return this.verdict?.valid ? this.verdict.sealed : undefined;
  }

  get sketch(): BlockSketch | undefined {
    const { sealed } = this;
    if (sealed) this.#sketch ??= { value: BlockSketch.of(sealed) };
    return this.#sketch?.value;
  }

  part(index: number): Part | undefined {
    return this.#parts.get(index);
  }

  /** The parts and the sketch, without a hold on the decoded block. */
  partsAlone(): PartSource {
    return { id: this.id, sketch: this.sketch, part: this.#parts.get.bind(this.#parts) };
  }

  missing(): number[] {
    const indexes = Array.from({ length: this.id.parts.total }, (_, index) => index);
    return indexes.filter((index) => !this.#parts.has(index));
  }

  /** Throws on a part of another block. Returns the block's bytes with the last missing part. */
  add(part: Part): Uint8Array | undefined {
    const { index } = part;
    const { total } = this.id.parts;
    if (this.#parts.has(index)) return undefined;
    verifyPart(part, this.id.parts);

    // The copies free the frame that the part came in, and leave the block in one piece.
    this.#buffer ??= allocateBytes(total === 1 ? part.bytes.length : total * PART_BYTES);
    const start = index * PART_BYTES;
    const bytes = this.#buffer.subarray(start, start + part.bytes.length);
    bytes.set(part.bytes);
    const { leafHash, aunts } = required(part.proof, "block part's proof");
    const proof = { index, total, leafHash: copyBytes(leafHash), aunts: aunts.map(copyBytes) };
    this.#parts.set(index, { index, bytes, proof });

    const last = this.#parts.get(total - 1);
    if (!last || this.#parts.size < total) return undefined;
    return this.#buffer.subarray(0, (total - 1) * PART_BYTES + last.bytes.length);
  }

  /** Takes the parts of a block that this node cut itself. They replace any that had come. */
  fill(parts: readonly Part[]): void {
    this.#buffer = undefined;
    for (const part of parts) this.#parts.set(part.index, part);
  }
}
