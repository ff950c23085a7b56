import { createHash } from "node:crypto";

/** A stream of choices that its seed fixes: SHA-512 of the seed and a counter. */
export class Random {
  #block = Buffer.alloc(0);
  #blocks = 0;
  #offset = 0;

  constructor(private readonly seed: number) {}

  below(limit: number): number {
    if (this.#offset === this.#block.length) {
      this.#block = createHash("sha512")
        .update(`${this.seed}/${this.#blocks++}`)
        .digest();
      this.#offset = 0;
    }
    this.#offset += 4;
    return Math.floor((this.#block.readUInt32BE(this.#offset - 4) / 2 ** 32) * limit);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  bytes(length: number): Uint8Array {
    return Uint8Array.from({ length }, () => this.below(256));
  }

  /** The pieces in which a stream might arrive. */
  chunks(bytes: Uint8Array): Uint8Array[] {
    const chunks: Uint8Array[] = [];
    for (let start = 0; start < bytes.length; ) {
      const end = start + 1 + this.below(this.oneIn(2) ? 4 : bytes.length);
      chunks.push(bytes.subarray(start, end));
      start = end;
    }
    return chunks;
  }
}
