// The hashes of ICS-23's Tendermint spec.
import { hash } from "node:crypto";
import { HASH_BYTES } from "@quorate/crypto";
import { copyText, type Text } from "./text.ts";

export const LEAF_PREFIX = "\x00";
export const BRANCH_PREFIX = "\x01";
export const EMPTY_HASH: Text = "\x00".repeat(HASH_BYTES);

const branchPreimage = Buffer.alloc(1 + 2 * HASH_BYTES, BRANCH_PREFIX, "latin1");

export function branchHash(left: Text, right: Text): Text {
  copyText(left, branchPreimage, 1);
  copyText(right, branchPreimage, 1 + HASH_BYTES);
  return hash("sha256", branchPreimage, "binary");
}

function withLength(text: Text): Text {
  let varint = "";
  let rest = text.length;
  for (; rest > 127; rest >>>= 7) varint += String.fromCharCode(128 | (rest & 127));
  return varint + String.fromCharCode(rest) + text;
}

export function leafHash(key: Text, value: Uint8Array): Text {
  const preimage = LEAF_PREFIX + withLength(key) + withLength(hash("sha256", value, "binary"));
  return hash("sha256", Buffer.from(preimage, "latin1"), "binary");
}
