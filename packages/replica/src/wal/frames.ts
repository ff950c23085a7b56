// A log is a header, then frames: length, the length's checksum, the payload's checksum, payload.
import { crc32 } from "node:zlib";
import { concatBytes } from "@quorate/crypto";

const FRAME_HEADER_BYTES = 12;

/** What erased flash reads as. It happens to be its own checksum. */
const ERASED = 0xffff_ffff;

export interface Frame {
  readonly offset: number;
  readonly end: number;
  readonly payload: Uint8Array;
}

export function encodeFrame(payload: Uint8Array): Uint8Array {
  const header = new Uint8Array(FRAME_HEADER_BYTES);
  const view = new DataView(header.buffer);
  view.setUint32(0, payload.length);
  view.setUint32(4, crc32(header.subarray(0, 4)));
  view.setUint32(8, crc32(payload));
  return concatBytes([header, payload]);
}

/**
 * Every whole frame from `start` on. Where damage leaves a frame's length readable, its payload is
 * skipped, since peers' bytes in it could look like a frame; otherwise the search goes byte by byte.
 */
export function* readFrames(bytes: Uint8Array, start: number): Generator<Frame> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let offset = start;
  while (offset + FRAME_HEADER_BYTES <= bytes.length) {
    const length = view.getUint32(offset);
    if (
      length === ERASED ||
      view.getUint32(offset + 4) !== crc32(bytes.subarray(offset, offset + 4))
    ) {
      offset++;
      continue;
    }
    const end = offset + FRAME_HEADER_BYTES + length;
    const payload = bytes.subarray(offset + FRAME_HEADER_BYTES, end);
    const isWhole = end <= bytes.length && view.getUint32(offset + 8) === crc32(payload);
    if (isWhole) yield { offset, end, payload };
    offset = end;
  }
}
