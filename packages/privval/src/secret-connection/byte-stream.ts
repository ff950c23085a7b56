import type { Socket } from "node:net";
import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { NO_BYTES } from "@quorate/crypto";
import { check } from "@quorate/types";

/** Enough for any length below 256 MiB. */
const MOST_LENGTH_BYTES = 4;

/** Takes from its source only what is asked for, so a sender cannot fill memory. One reader at a time. */
export class ByteStream {
  #unread = NO_BYTES;

  constructor(
    /** Rejects once there is no more. */
    private readonly nextChunk: () => Promise<Uint8Array>,
    readonly write: (bytes: Uint8Array) => void,
  ) {}

  async read(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length; ) {
      if (this.#unread.length === 0) this.#unread = await this.nextChunk();
      const piece = this.#unread.subarray(0, length - filled);
      bytes.set(piece, filled);
      filled += piece.length;
      this.#unread = this.#unread.subarray(piece.length);
    }
    return bytes;
  }

  /** Reads a message that has its length before it. The limit is looked up once that has come. */
  async readDelimited(maxBytes: () => number): Promise<Uint8Array> {
    let length = 0;
    for (let index = 0; ; index++) {
      check(index < MOST_LENGTH_BYTES, "a message's length is not a valid number");
      const [byte = 0] = await this.read(1);
      length |= (byte & 0x7f) << (7 * index);
      if (byte < 0x80) break;
    }
    check(length <= maxBytes(), `a message has ${length} bytes, expected at most ${maxBytes()}`);
    return this.read(length);
  }

  writeDelimited(message: Uint8Array): void {
    this.write(new BinaryWriter().bytes(message).finish());
  }
}

/** A socket's errors reach whoever reads. */
export function streamOf(socket: Socket): ByteStream {
  const chunks: AsyncIterator<Uint8Array> = socket[Symbol.asyncIterator]();
  socket.on("error", () => undefined);
  async function nextChunk(): Promise<Uint8Array> {
    const { done, value } = await chunks.next();
    if (done) throw new Error("the connection was closed");
    return value;
  }
  return new ByteStream(nextChunk, (bytes) => void socket.write(bytes));
}
