import { hexToBytes } from "@noble/hashes/utils.js";
import { platform } from "#platform";

export const NO_BYTES: Uint8Array = new Uint8Array();

/** In upper case, as CometBFT prints hashes and addresses. */
export function toHex(bytes: Uint8Array): string {
  return platform.toLowerHex(bytes).toUpperCase();
}

/** Takes either case, and throws on anything that is not hex. */
export function fromHex(text: string): Uint8Array {
  return hexToBytes(text);
}

export const toBase64: (bytes: Uint8Array) => string = platform.toBase64;
export const fromBase64: (text: string) => Uint8Array = platform.fromBase64;

const encoder = new TextEncoder();

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** One character per byte: a compact map key for a hash or an address. */
export function mapKey(bytes: Uint8Array): string {
  return Reflect.apply(String.fromCharCode, undefined, bytes);
}

export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    if (a[index] !== b[index]) return (a[index] as number) - (b[index] as number);
  }
  return a.length - b.length;
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && compareBytes(a, b) === 0;
}

export function concatBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const joined = platform.allocate(pieces.reduce((length, piece) => length + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    joined.set(piece, offset);
    offset += piece.length;
  }
  return joined;
}

/** A decoded field is a view that keeps its whole message alive. Copy what is kept for long. */
export function copyBytes(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes);
}

/** Memory that may hold anything until the caller overwrites it. */
export const allocateBytes: (length: number) => Uint8Array = platform.allocate;
