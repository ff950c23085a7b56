import { ed25519 } from "@noble/curves/ed25519.js";
import { sha256 as portableSha256 } from "@noble/hashes/sha2.js";
import { base64, hex } from "@scure/base";

/** The primitives that Node has faster forms of. Both forms give the same results. */
export interface Platform {
  sha256(bytes: Uint8Array): Uint8Array;
  /** The digest, with a character for each byte. */
  sha256Key(bytes: Uint8Array): string;
  /** A character for each byte, of each run of `size` bytes. */
  keysOf(bytes: Uint8Array, size: number): string[];
  /** `keyPair` is the seed followed by the public key. */
  signEd25519(keyPair: Uint8Array, message: Uint8Array): Uint8Array;
  /** By ZIP-215. The key has 32 bytes and the signature 64. */
  verifyEd25519(key: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean;
  toLowerHex(bytes: Uint8Array): string;
  toBase64(bytes: Uint8Array): string;
  /** Throws on anything but padded standard base64. */
  fromBase64(text: string): Uint8Array;
  /** Memory that the caller overwrites whole. */
  allocate(length: number): Uint8Array;
}

export const platform: Platform = {
  sha256: (bytes) => portableSha256(bytes),
  sha256Key: (bytes) => String.fromCharCode(...portableSha256(bytes)),
  keysOf: (bytes, size) =>
    Array.from({ length: bytes.length / size }, (_, index) =>
      String.fromCharCode(...bytes.subarray(index * size, (index + 1) * size)),
    ),
  signEd25519: (keyPair, message) => ed25519.sign(message, keyPair.subarray(0, 32)),
  verifyEd25519: (key, message, signature) =>
    ed25519.verify(signature, message, key, { zip215: true }),
  toLowerHex: hex.encode,
  toBase64: base64.encode,
  fromBase64: base64.decode,
  allocate: (length) => new Uint8Array(length),
};
