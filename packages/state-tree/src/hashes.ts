// The hashes of ICS-23's Tendermint spec.
import { hash } from "node:crypto";
import { HASH_BYTES } from "@quorate/crypto";
import { bytesOf, copyText, type Text } from "./text.ts";

export const LEAF_PREFIX = "\x00";
export const BRANCH_PREFIX = "\x01";
export const EMPTY_HASH: Text = "\x00".repeat(HASH_BYTES);

const branchPreimage = new Uint8Array(new ArrayBuffer(1 + 2 * HASH_BYTES));
copyText(BRANCH_PREFIX, branchPreimage, 0);

export function branchHash(left: Text, right: Text): Text {
  copyText(left, branchPreimage, 1);
  copyText(right, branchPreimage, 1 + HASH_BYTES);
  return hash("sha256", branchPreimage, "binary");
}

/** The same, of two hashes that lie in `bytes`. */
export function branchHashAt(bytes: Uint8Array, leftAt: number, rightAt: number): Text {
  for (let index = 0; index < HASH_BYTES; index++) {
    branchPreimage[1 + index] = bytes[leftAt + index] as number;
    branchPreimage[1 + HASH_BYTES + index] = bytes[rightAt + index] as number;
  }
  return hash("sha256", branchPreimage, "binary");
}

function withLength(text: Text): Text {
  let varint = "";
  let rest = text.length;
  for (; rest > 127; rest >>>= 7) varint += String.fromCharCode(128 | (rest & 127));
  return varint + String.fromCharCode(rest) + text;
}

/** For each length of key that takes one byte to state, a preimage with its fixed bytes in place. */
const leafPreimages = Array.from({ length: 128 }, (_, length) =>
  bytesOf(LEAF_PREFIX + withLength("k".repeat(length)) + withLength(EMPTY_HASH)),
);

export function leafHash(key: Text, value: Uint8Array): Text {
  const valueHash = hash("sha256", value, "binary");
  const preimage = leafPreimages[key.length];
  if (preimage === undefined) {
    return hash("sha256", bytesOf(LEAF_PREFIX + withLength(key) + withLength(valueHash)), "binary");
  }
  copyText(key, preimage, 2);
  copyText(valueHash, preimage, preimage.length - HASH_BYTES);
  return hash("sha256", preimage, "binary");
}
