import { sha256 } from "@noble/hashes/sha2.js";
import { fromBase64, fromHex, toBase64, toHex } from "@quorate/crypto";
import { pause } from "../pause.ts";

export const ENCODINGS = ["Text", "Hex", "Base64"] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** Of base64. Hashing this much takes a few milliseconds, after which the page gets a turn. */
const HASH_SLICE = 2 ** 18;

export const hexToBase64 = (hex: string): string => toBase64(fromHex(hex));

export function sizeOfBase64(base64: string): number {
  return Math.floor(((base64.length - (base64.slice(-2).split("=").length - 1)) * 3) / 4);
}

/** Undefined unless the bytes are UTF-8. A prefix may end in the middle of a character. */
export function textOf(bytes: Uint8Array, isPrefix = false): string | undefined {
  try {
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    return decoder.decode(bytes, { stream: isPrefix });
  } catch {
    return undefined;
  }
}

/** The start of some bytes, as text if it is text. */
export function previewOf(base64: string): string {
  const start = base64.slice(0, 160);
  const isPrefix = start.length < base64.length;
  const bytes = fromBase64(start);
  return (textOf(bytes, isPrefix) ?? `0x${toHex(bytes)}`) + (isPrefix ? "…" : "");
}

/** Browsers offer their own SHA-256 only over HTTPS and on loopback. */
export async function hashOfTx(base64: string): Promise<string> {
  const hash = sha256.create();
  for (let at = 0; at < base64.length; at += HASH_SLICE) {
    if (base64.length > HASH_SLICE) await pause(0);
    hash.update(fromBase64(base64.slice(at, at + HASH_SLICE)));
  }
  return toHex(hash.digest());
}
