import { copyBytes, equalBytes, HASH_BYTES, hashKeys } from "@quorate/crypto";
import type { Sketch } from "@quorate/proto/gossip";
import {
  areFilledIn,
  check,
  filledLength,
  fillIn,
  hashTxs,
  MAX_BLOCK_TXS,
  PART_BYTES,
  partCount,
  splitIntoParts,
} from "@quorate/types";
import { MAX_SKETCH_BYTES, sketchBytes } from "../height/block-sketch.ts";
import type { BlockSlot } from "../height/block-slot.ts";
import type { Height } from "../height/height.ts";
import type { RecentTxs } from "./recent-txs.ts";

const FALSE_SKETCH = "a sketch is not of the block that it names";

/** One peer's sketch of a needed block, until its transactions are all at hand. Nothing in it is trusted. */
export class Rebuild {
  readonly #keys: readonly string[];
  #missing: number[];
  #askedCount = 0;

  constructor(
    readonly slot: BlockSlot,
    private readonly sketch: Sketch,
  ) {
    const count = sketch.txHashes.length / HASH_BYTES;
    check(Number.isInteger(count) && count > 0, "a sketch's hashes are cut short");
    const maxBytes = Math.min(MAX_SKETCH_BYTES, slot.id.parts.total * PART_BYTES);
    check(count <= MAX_BLOCK_TXS && sketchBytes(sketch) <= maxBytes, "a sketch is too long");
    this.#keys = hashKeys(sketch.txHashes);
    this.#missing = [...this.#keys.keys()];
  }

  /** The positions of the transactions to ask for. */
  ask(recent: RecentTxs): number[] {
    this.#askedCount = this.#stillMissing(recent).length;
    return this.#missing;
  }

  /** How much of the block has come since `ask`, from 0 to 1. */
  shareGained(recent: RecentTxs): number {
    return Math.max(0, this.#askedCount - this.#stillMissing(recent).length) / this.#keys.length;
  }

  /** False while it has to wait for transactions. Throws if the peer lied. */
  finish(height: Height, recent: RecentTxs): boolean {
    if (!this.slot.takesSketches) return true;
    // The newest are the likeliest to be late, and one look then settles it.
    for (; this.#missing.length > 0; this.#missing.pop()) {
      if (!recent.get(this.#keys[this.#missing.at(-1) as number] as string)) return false;
    }
    const txs = this.#keys.map((key) => recent.get(key));
    // A flood may have pushed some out again. The parts are then fetched.
    if (txs.every((tx) => tx !== undefined)) this.#build(height, txs);
    return true;
  }

  #stillMissing(recent: RecentTxs): number[] {
    this.#missing = this.#missing.filter((index) => !recent.get(this.#keys[index] as string));
    return this.#missing;
  }

  #build(height: Height, txs: readonly Uint8Array[]): void {
    const { sketch, slot } = this;
    const { total, hash } = slot.id.parts;
    const fits = partCount(filledLength(sketch, txs)) === total;
    check(fits, FALSE_SKETCH);
    const bytes = fillIn(sketch, txs);
    const { header, parts } = splitIntoParts(bytes);
    if (!equalBytes(header.hash, hash)) {
      slot.failedSketches++;
      // An application in this process could have written into a transaction.
      check(!equalBytes(hashTxs(txs), sketch.txHashes), FALSE_SKETCH);
      return;
    }
    height.addWholeBlock(slot.id, bytes, parts, (decoded) =>
      areFilledIn(decoded, bytes, sketch, txs) ? copyBytes(sketch.txHashes) : hashTxs(decoded),
    );
  }
}
