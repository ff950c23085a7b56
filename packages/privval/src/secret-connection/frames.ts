import { createCipheriv, createDecipheriv } from "node:crypto";
import { check, InvalidDataError } from "@quorate/types";
import { ByteStream } from "./byte-stream.ts";

// Every frame has one size: a length, the data with padding after it, and the tag.
const LENGTH_BYTES = 4;
const DATA_BYTES = 1024;
const PLAIN_BYTES = LENGTH_BYTES + DATA_BYTES;
const TAG_BYTES = 16;

const CIPHER = "chacha20-poly1305";

export interface FrameKeys {
  readonly send: Uint8Array;
  readonly receive: Uint8Array;
}

/** Four zero bytes, and then the frame's number. Throws rather than repeat one. */
function nonceOf(frameNumber: bigint): Buffer {
  const nonce = Buffer.alloc(12);
  nonce.writeBigUInt64LE(frameNumber, 4);
  return nonce;
}

function seal(key: Uint8Array, frameNumber: bigint, data: Uint8Array): Buffer {
  const plain = Buffer.alloc(PLAIN_BYTES);
  plain.writeUInt32LE(data.length);
  plain.set(data, LENGTH_BYTES);
  const cipher = createCipheriv(CIPHER, key, nonceOf(frameNumber), { authTagLength: TAG_BYTES });
  return Buffer.concat([cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

function open(key: Uint8Array, frameNumber: bigint, frame: Uint8Array): Uint8Array {
  const cipher = createDecipheriv(CIPHER, key, nonceOf(frameNumber), { authTagLength: TAG_BYTES });
  cipher.setAuthTag(frame.subarray(PLAIN_BYTES));
  const plain = cipher.update(frame.subarray(0, PLAIN_BYTES));
  try {
    cipher.final();
  } catch {
    throw new InvalidDataError("a frame does not decrypt");
  }
  const length = plain.readUInt32LE();
  check(length <= DATA_BYTES, `a frame claims ${length} bytes, expected at most ${DATA_BYTES}`);
  return plain.subarray(LENGTH_BYTES, LENGTH_BYTES + length);
}

export function encrypted(wire: ByteStream, keys: FrameKeys): ByteStream {
  let received = 0n;
  let sent = 0n;
  return new ByteStream(
    async () => open(keys.receive, received++, await wire.read(PLAIN_BYTES + TAG_BYTES)),
    (bytes) => {
      const frames: Buffer[] = [];
      for (let start = 0; start < bytes.length; start += DATA_BYTES) {
        frames.push(seal(keys.send, sent++, bytes.subarray(start, start + DATA_BYTES)));
      }
      wire.write(Buffer.concat(frames));
    },
  );
}
