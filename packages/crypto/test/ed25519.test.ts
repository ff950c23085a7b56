import { createHash } from "node:crypto";
import { ed25519 } from "@noble/curves/ed25519.js";
import { bytesToNumberLE, numberToBytesLE } from "@noble/curves/utils.js";
import { hasConformanceData, readConformanceJson } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import {
  concatBytes,
  fromHex,
  generatePrivateKey,
  privateKeyFrom,
  toHex,
  utf8,
  verifySignature,
} from "../src/index.ts";
import { platform as node } from "../src/platform/node.ts";
import { platform as portable } from "../src/platform/portable.ts";

const message = utf8("hello");
const { BASE, Fn } = ed25519.Point;

/** Signs with the secret scalar 5 and a nonce of zero, whose point is written as `nonceBytes`. */
function signWithZeroNonce(nonceBytes, addedToS = 0n) {
  const key = BASE.multiply(5n).toBytes();
  const challenge = createHash("sha512").update(nonceBytes).update(key).update(message).digest();
  const s = Fn.create(5n * bytesToNumberLE(challenge)) + addedToS;
  return { key, signature: concatBytes([nonceBytes, numberToBytesLE(s, 32)]) };
}

describe.each(Object.entries({ node, portable }))("the %s platform", (_, platform) => {
  test.skipIf(!hasConformanceData)("accepts every ZIP-215 vector", () => {
    const verdicts = readConformanceJson("ed25519/zip215.json").map((vector) =>
      platform.verifyEd25519(fromHex(vector.vk_bytes), utf8("Zcash"), fromHex(vector.sig_bytes)),
    );
    expect(verdicts).toEqual(Array(196).fill(true));
  });

  test.skipIf(!hasConformanceData)("gives the published signatures", () => {
    const vectors = readConformanceJson("ed25519/sign.json");
    expect(vectors).toHaveLength(64);
    for (const vector of vectors) {
      const [seed, signed] = [fromHex(vector.seed), fromHex(vector.message)];
      const key = privateKeyFrom("ed25519", seed).publicKey.bytes;
      const signature = platform.signEd25519(concatBytes([seed, key]), signed);
      expect(toHex(key)).toBe(vector.public_key.toUpperCase());
      expect(toHex(signature)).toBe(vector.signature.toUpperCase());
      expect(platform.verifyEd25519(key, signed, signature)).toBe(true);
    }
  });

  test("hashes a point as it is written, even when that is not its canonical form", () => {
    const { key, signature } = signWithZeroNonce(fromHex(`ee${"ff".repeat(30)}7f`));
    expect(platform.verifyEd25519(key, message, signature)).toBe(true);
  });

  test("refuses an S that is not reduced", () => {
    const { key, signature } = signWithZeroNonce(numberToBytesLE(1n, 32), Fn.ORDER);
    expect(platform.verifyEd25519(key, message, signature)).toBe(false);
  });

  test("refuses a signature with any byte changed, and one for another message", () => {
    const { sign, publicKey } = privateKeyFrom("ed25519", new Uint8Array(32).fill(7));
    const signature = sign(message);
    expect(platform.verifyEd25519(publicKey.bytes, message, signature)).toBe(true);
    expect(platform.verifyEd25519(publicKey.bytes, utf8("hellp"), signature)).toBe(false);
    for (const [index, byte] of signature.entries()) {
      const changed = signature.with(index, byte ^ 1);
      expect(platform.verifyEd25519(publicKey.bytes, message, changed)).toBe(false);
    }
  });
});

test("a key or signature of a wrong length is refused without an exception", () => {
  const { sign, publicKey } = generatePrivateKey();
  const shortKey = { ...publicKey, bytes: publicKey.bytes.subarray(1) };
  expect(verifySignature(publicKey, message, sign(message))).toBe(true);
  expect(verifySignature(publicKey, message, sign(message).subarray(1))).toBe(false);
  expect(verifySignature(shortKey, message, sign(message))).toBe(false);
});
