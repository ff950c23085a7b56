import { HASH_BYTES } from "@quorate/crypto";
import type { Sketch } from "@quorate/proto/gossip";
import { cutOut, txBytesInBlock } from "@quorate/types";
import type { SealedBlock } from "../chain/sealed-block.ts";

/** Below this, the parts cost less than the risk of a round trip for a missing transaction. */
const LEAST_SAVING_BYTES = 4096;
/** For a sketch, and for any one of its transactions: half of what a link's message may have. */
export const MAX_SKETCH_BYTES = 4 * 1024 * 1024;

export function sketchBytes({ before, after, txHashes }: Sketch): number {
  return before.length + after.length + txHashes.length;
}

/** A whole block's sketch, and its transactions for the peers that lack some. */
export class BlockSketch {
  private constructor(
    readonly message: Sketch,
    private readonly bytes: Uint8Array,
    /** The start and the end of each transaction. Views would take twenty times the memory. */
    private readonly bounds: Uint32Array,
  ) {}

  /** Undefined unless the sketch is less than half of the block. */
  static of({ block: { txs }, bytes, txHashes }: SealedBlock): BlockSketch | undefined {
    const surroundings = cutOut(bytes, txs);
    if (!surroundings) return undefined;
    const message = { ...surroundings, txHashes };
    const size = sketchBytes(message);
    const fits = size <= MAX_SKETCH_BYTES && txs.every((tx) => tx.length <= MAX_SKETCH_BYTES);
    if (!fits || bytes.length - size < Math.max(size, LEAST_SAVING_BYTES)) return undefined;
    const bounds = new Uint32Array(2 * txs.length);
    txs.forEach(({ byteOffset, length }, index) => {
      bounds[2 * index] = byteOffset - bytes.byteOffset;
      bounds[2 * index + 1] = byteOffset - bytes.byteOffset + length;
    });
    return new BlockSketch(message, bytes, bounds);
  }

  /** Removes about `maxBytes` worth from the front of `indexes`. Skips any beyond the last. */
  takeTxs(indexes: Set<number>, maxBytes: number): Uint8Array[] {
    const count = this.message.txHashes.length / HASH_BYTES;
    const txs: Uint8Array[] = [];
    let bytes = 0;
    for (const index of indexes) {
      if (bytes >= maxBytes) break;
      indexes.delete(index);
      if (index >= count) continue;
      const tx = this.bytes.subarray(this.bounds[2 * index], this.bounds[2 * index + 1]);
      txs.push(tx);
      // With its hash, so that tiny ones are few enough for the receiver's limit on fields.
      bytes += txBytesInBlock(tx) + HASH_BYTES;
    }
    return txs;
  }
}
