import { secp256k1 } from "@noble/curves/secp256k1.js";
import { bytesToNumberBE, numberToBytesBE } from "@noble/curves/utils.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  addressOf,
  concatBytes,
  generatePrivateKey,
  privateKeyFrom,
  sha256,
  toHex,
  utf8,
  verifySignature,
} from "../src/index.ts";

const { BASE, Fn } = secp256k1.Point;
const key = privateKeyFrom("secp256k1", sha256(utf8("test key 0")));
const message = utf8("hello");
const signatureOf = (r, s) => concatBytes([numberToBytesBE(r, 32), numberToBytesBE(s, 32)]);

test("the key, address and signature are those that CometBFT v0.38.25 gives", () => {
  expect(toHex(key.publicKey.bytes)).toBe(
    "03BA9E534A49E8E5F51AE0F756EF54F4D2F19EF8987234F48CBB53513168A34B68",
  );
  expect(toHex(addressOf(key.publicKey))).toBe("DDFF167D1BF5D34DE142F051BB41539E94076FBA");
  expect(toHex(key.sign(message))).toBe(
    "F794C7983D9DF518EB0FD9AC25386B1B3904A3A63BB1776A1636160DAA83D8E0" +
      "591CF7CC7C7A8165D27D02111DC90208456621A33860B45D91257900ABF61F49",
  );
});

test("a signature holds for its key and message only", () => {
  const stranger = generatePrivateKey("secp256k1").publicKey;
  expect(verifySignature(key.publicKey, message, key.sign(message))).toBe(true);
  expect(verifySignature(key.publicKey, utf8("hellp"), key.sign(message))).toBe(false);
  expect(verifySignature(stranger, message, key.sign(message))).toBe(false);
});

test("the twin of a signature with the high S is refused", () => {
  const { r, s } = secp256k1.Signature.fromBytes(key.sign(message));
  const twin = signatureOf(r, Fn.ORDER - s);
  expect(secp256k1.verify(twin, message, key.publicKey.bytes, { lowS: false })).toBe(true);
  expect(verifySignature(key.publicKey, message, twin)).toBe(false);
});

test("an S above the group's order is reduced first, as in CometBFT", () => {
  const [nonce, s] = [3n, 5n];
  const r = Fn.create(BASE.multiply(nonce).x);
  const secret = Fn.div(Fn.create(s * nonce - bytesToNumberBE(sha256(message))), r);
  const { publicKey } = privateKeyFrom("secp256k1", numberToBytesBE(secret, 32));
  expect(verifySignature(publicKey, message, signatureOf(r, s + Fn.ORDER))).toBe(true);
});

test("arbitrary keys and signatures are refused without an exception", () => {
  const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });
  const keys = fc.oneof(bytes(33), fc.constant(key.publicKey.bytes));
  const signatures = fc.oneof(bytes(64), fc.constant(new Uint8Array(64)));
  fc.assert(
    fc.property(keys, signatures, (bytes, signature) => {
      expect(verifySignature({ type: "secp256k1", bytes }, message, signature)).toBe(false);
    }),
    { seed: 1 },
  );
});
