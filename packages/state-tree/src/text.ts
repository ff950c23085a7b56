/**
 * Bytes as a string of one character each. Such strings sort as the bytes do, and are much cheaper
 * to make, compare and collect than byte arrays, so the tree holds its keys and hashes in them.
 */
export type Text = string;

export function textOf(bytes: Uint8Array): Text {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

export function bytesOf(text: Text): Uint8Array {
  const buffer = Buffer.from(text, "latin1");
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

/** For a few dozen bytes this loop beats a call into Buffer. */
export function copyText(text: Text, target: Uint8Array, offset: number): void {
  for (let index = 0; index < text.length; index++) target[offset + index] = text.charCodeAt(index);
}

/** Record ids and sizes are stored in this many bytes, the highest first. */
export const NUMBER_BYTES = 6;
const HALF = 2 ** 24;

export function numberText(value: number): Text {
  const high = Math.floor(value / HALF);
  const low = value % HALF;
  return String.fromCharCode(
    high >> 16,
    (high >> 8) & 255,
    high & 255,
    low >> 16,
    (low >> 8) & 255,
    low & 255,
  );
}

export function numberAt(text: Text, offset: number): number {
  let value = 0;
  for (let index = 0; index < NUMBER_BYTES; index++) {
    value = value * 256 + text.charCodeAt(offset + index);
  }
  return value;
}
