import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { pause } from "../pause.ts";

export const ENCODINGS = ["Text", "Hex", "Base64"] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** Of base64. Hashing this much takes a few milliseconds, after which the page gets a turn. */
const HASH_SLICE = 2 ** 18;

export function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return btoa(text);
}

export const toHex = (bytes: Uint8Array): string => bytesToHex(bytes).toUpperCase();
export const hexToBase64 = (hex: string): string => toBase64(hexToBytes(hex));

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

/** What a person typed, as base64. Text is taken exactly; the other two may hold white space. */
export function typedToBase64(typed: string, encoding: Encoding): string {
  if (encoding === "Text") return toBase64(new TextEncoder().encode(typed));
  const compact = typed.replace(/\s/g, "");
  const digits = encoding === "Hex" ? compact.replace(/^0x/i, "") : compact;
  const stray = (encoding === "Hex" ? /[^0-9a-f]/iu : /[^A-Za-z0-9+/=]/u).exec(digits);
  if (stray) throw new Error(`“${stray[0]}” is not a ${encoding.toLowerCase()} digit.`);
  if (encoding === "Hex") {
    if (digits.length % 2 === 1) throw new Error("Hex needs an even number of digits.");
    return hexToBase64(digits);
  }
  try {
    return btoa(atob(digits));
  } catch {
    throw new Error("This base64 has the wrong length or padding.");
  }
}
