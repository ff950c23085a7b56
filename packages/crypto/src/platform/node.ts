import { hash } from "node:crypto";
import sodium from "sodium-native";
import { type Platform, platform as portable } from "./portable.ts";

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function asPlainBytes(buffer: Buffer): Uint8Array {
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

export const platform: Platform = {
  // A digest as a string, copied onto the heap, costs half of what a new Buffer does.
  sha256(bytes) {
    const text = hash("sha256", bytes, "binary");
    const digest = new Uint8Array(32);
    for (let index = 0; index < 32; index++) digest[index] = text.charCodeAt(index);
    return digest;
  },

  sha256Key: (bytes) => hash("sha256", bytes, "binary"),

  // Slices of one long string would be quicker, but any one of them keeps all of it alive.
  keysOf(bytes, size) {
    const buffer = asBuffer(bytes);
    const keys: string[] = [];
    for (let end = size; end <= buffer.length; end += size) {
      keys.push(buffer.toString("latin1", end - size, end));
    }
    return keys;
  },

  signEd25519(keyPair, message) {
    const signature = Buffer.alloc(64);
    sodium.crypto_sign_detached(signature, asBuffer(message), asBuffer(keyPair));
    return asPlainBytes(signature);
  },

  // Sodium accepts only what ZIP-215 accepts, but not all of it, so a refusal needs a second look.
  verifyEd25519: (key, message, signature) =>
    sodium.crypto_sign_verify_detached(asBuffer(signature), asBuffer(message), asBuffer(key)) ||
    portable.verifyEd25519(key, message, signature),

  toLowerHex: (bytes) => asBuffer(bytes).toString("hex"),
  toBase64: (bytes) => asBuffer(bytes).toString("base64"),

  // Buffer skips what it cannot read, so only text that encodes back to itself is taken from it.
  fromBase64(text) {
    const bytes = Buffer.from(text, "base64");
    return bytes.toString("base64") === text ? asPlainBytes(bytes) : portable.fromBase64(text);
  },

  allocate: (length) => asPlainBytes(Buffer.allocUnsafe(length)),
};
