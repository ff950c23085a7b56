import { ed25519 } from "@noble/curves/ed25519.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { bytesToNumberBE } from "@noble/curves/utils.js";
import { ripemd160 } from "@noble/hashes/legacy.js";
import { platform } from "#platform";
import { concatBytes } from "./bytes.ts";
import { sha256 } from "./hash.ts";

export type KeyType = "ed25519" | "secp256k1";

export const ADDRESS_BYTES = 20;
export const SIGNATURE_BYTES = 64;
export const PUBLIC_KEY_BYTES: Readonly<Record<KeyType, number>> = { ed25519: 32, secp256k1: 33 };

export interface PublicKey {
  readonly type: KeyType;
  readonly bytes: Uint8Array;
}

export interface PrivateKey {
  /** 32 bytes: an Ed25519 seed, or a secp256k1 scalar. */
  readonly secret: Uint8Array;
  readonly publicKey: PublicKey;
  /** Deterministic: one message always gets the same signature. */
  sign(message: Uint8Array): Uint8Array;
}

export function addressOf(key: PublicKey): Uint8Array {
  const digest = sha256(key.bytes);
  return key.type === "ed25519" ? digest.slice(0, ADDRESS_BYTES) : ripemd160(digest);
}

/** A node's id on the network: its key's address in lower-case hex. */
export function nodeIdOf(key: PublicKey): string {
  return platform.toLowerHex(addressOf(key));
}

/** CometBFT reads both halves modulo the group's order, and nodes must agree on what is valid. */
function verifySecp256k1(key: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean {
  const { Fn: scalars } = secp256k1.Point;
  const halves = [signature.subarray(0, scalars.BYTES), signature.subarray(scalars.BYTES)];
  const reduced = halves.map((half) => scalars.toBytes(scalars.create(bytesToNumberBE(half))));
  return secp256k1.verify(concatBytes(reduced), message, key, { prehash: true, lowS: true });
}

/** Never throws. secp256k1 signatures are `r ‖ s` over the message's SHA-256, with the low `s`. */
export function verifySignature(
  key: PublicKey,
  message: Uint8Array,
  signature: Uint8Array,
): boolean {
  if (signature.length !== SIGNATURE_BYTES) return false;
  if (key.bytes.length !== PUBLIC_KEY_BYTES[key.type]) return false;
  return key.type === "ed25519"
    ? platform.verifyEd25519(key.bytes, message, signature)
    : verifySecp256k1(key.bytes, message, signature);
}

/** Throws when the bytes are no secret of that type. */
export function privateKeyFrom(type: KeyType, secret: Uint8Array): PrivateKey {
  if (type === "secp256k1") {
    return {
      secret,
      publicKey: { type, bytes: secp256k1.getPublicKey(secret, true) },
      sign: (message) => secp256k1.sign(message, secret, { prehash: true, lowS: true }),
    };
  }
  const bytes = ed25519.getPublicKey(secret);
  // Not `concatBytes`, whose memory may be shared with buffers that go to the network.
  const keyPair = Uint8Array.of(...secret, ...bytes);
  return {
    secret,
    publicKey: { type, bytes },
    sign: (message) => platform.signEd25519(keyPair, message),
  };
}

export function generatePrivateKey(type: KeyType = "ed25519"): PrivateKey {
  const curve = type === "ed25519" ? ed25519 : secp256k1;
  return privateKeyFrom(type, curve.utils.randomSecretKey());
}
