// Each message on a socket follows its length, which is an unsigned varint.
import { MAX_MESSAGE_BYTES } from "../calls.ts";

/** Enough for any length up to the limit. */
const MAX_PREFIX_BYTES = 5;

export function frame(message: Uint8Array): Uint8Array[] {
  const prefix: number[] = [];
  let rest = message.length;
  for (; rest >= 0x80; rest >>>= 7) prefix.push((rest & 0x7f) | 0x80);
  return [Uint8Array.of(...prefix, rest), message];
}

/** Cuts a stream into messages. It holds at most one, and only the bytes that have come. */
export class FrameReader {
  #length = 0;
  #prefixBytes = 0;
  #isInBody = false;
  #pieces: Uint8Array[] = [];
  #heldBytes = 0;

  /** Throws on a length above the limit. */
  *read(chunk: Uint8Array): Generator<Uint8Array> {
    let offset = 0;
    while (offset < chunk.length) {
      if (!this.#isInBody) this.#readPrefix(chunk[offset++] as number);
      if (!this.#isInBody) continue;
      const piece = chunk.subarray(offset, offset + this.#length - this.#heldBytes);
      offset += piece.length;
      this.#pieces.push(piece);
      this.#heldBytes += piece.length;
      if (this.#heldBytes === this.#length) yield this.#take();
    }
  }

  #readPrefix(byte: number): void {
    this.#length += (byte & 0x7f) * 2 ** (7 * this.#prefixBytes++);
    this.#isInBody = byte < 0x80;
    if (this.#length > MAX_MESSAGE_BYTES || this.#prefixBytes > MAX_PREFIX_BYTES) {
      throw new Error(`its length is above the limit of ${MAX_MESSAGE_BYTES} bytes`);
    }
  }

  /** A copy, so that a decoded field that is kept does not keep the whole chunk. */
  #take(): Uint8Array {
    const message = new Uint8Array(this.#length);
    let offset = 0;
    for (const piece of this.#pieces.splice(0)) {
      message.set(piece, offset);
      offset += piece.length;
    }
    this.#length = 0;
    this.#prefixBytes = 0;
    this.#heldBytes = 0;
    this.#isInBody = false;
    return message;
  }
}
