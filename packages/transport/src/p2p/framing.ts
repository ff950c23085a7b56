import type { SessionOptions } from "node:http2";
import { encodeProto } from "@quorate/proto/encode";
import { Frame } from "@quorate/proto/link";
import { messageOf } from "@quorate/runtime";
import { MAX_FRAME_BYTES, MAX_FRAME_PACKETS } from "../link/limits.ts";

// Links speak gRPC straight over node:http2. A grpc-js server cannot widen its 64 KiB window, hides
// a self-signed client certificate, and inflates whatever a stranger compresses.

export const LINK_PATH = "/quorate.link.Peer/Link";
export const GRPC_CONTENT_TYPE = "application/grpc";

/** Lets 20 MB/s through at 50 ms. It is also the most that a vote can find ahead of it in flight. */
export const WINDOW_BYTES = 2 * 1024 * 1024;

export const SESSION_OPTIONS: SessionOptions = {
  settings: { initialWindowSize: WINDOW_BYTES, maxConcurrentStreams: 1, enablePush: false },
};

/** A byte that says whether the message is compressed, then its length in four. */
const PREFIX_BYTES = 5;

export function encodeFrame(frame: Frame): [prefix: Uint8Array, body: Uint8Array] {
  const body = encodeProto(Frame, frame);
  const prefix = Buffer.alloc(PREFIX_BYTES);
  prefix.writeUInt32BE(body.length, 1);
  return [prefix, body];
}

/** Cuts a stream's bytes into frames. Holds at most one unfinished frame. */
export class FrameReader {
  private readonly prefix = Buffer.alloc(PREFIX_BYTES);
  private target = this.prefix;
  private filled = 0;

  /** Gives each frame with its length. Throws if the peer broke the rules. */
  *read(chunk: Buffer): Generator<[frame: Frame, bytes: number]> {
    let offset = 0;
    while (true) {
      const copied = chunk.copy(this.target, this.filled, offset);
      offset += copied;
      this.filled += copied;
      if (this.filled < this.target.length) return;
      const complete = this.target;
      this.filled = 0;
      this.target = complete === this.prefix ? this.allocateBody() : this.prefix;
      if (complete !== this.prefix) yield [decodeFrame(complete), complete.length];
    }
  }

  private allocateBody(): Buffer<ArrayBuffer> {
    if (this.prefix[0] !== 0) throw new Error("the peer sent a compressed frame");
    const length = this.prefix.readUInt32BE(1);
    if (length > MAX_FRAME_BYTES) throw new Error(`the peer sent a frame of ${length} bytes`);
    return Buffer.allocUnsafe(length);
  }
}

function decodeFrame(bytes: Buffer): Frame {
  try {
    const frame = Frame.decode(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
    if (frame.packets.length > MAX_FRAME_PACKETS) throw new Error("too many packets");
    return frame;
  } catch (error) {
    throw new Error(`the peer sent a malformed frame: ${messageOf(error)}`);
  }
}
