/**
 * Bytes as a string of one character each. Such strings sort as the bytes do, and are much cheaper
 * to make, compare and collect than byte arrays, so a block's keys are held in them.
 */
export type Text = string;

export function textOf(bytes: Uint8Array): Text {
  // Asking a short array for its buffer costs more than this.
  if (bytes.length <= 64) return String.fromCharCode.apply(null, bytes as unknown as number[]);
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
