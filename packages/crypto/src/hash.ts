import { platform } from "#platform";
import { copyBytes, equalBytes, NO_BYTES } from "./bytes.ts";

export const HASH_BYTES = 32;

export const sha256: (bytes: Uint8Array) => Uint8Array = platform.sha256;

/** The same as `mapKey(sha256(bytes))`, at half the cost. */
export const sha256Key: (bytes: Uint8Array) => string = platform.sha256Key;

let lastKeys = { hashes: NO_BYTES, keys: [] as readonly string[] };

/** The map keys of hashes that lie end to end. A node's parts all ask for the same block's in turn. */
export function hashKeys(hashes: Uint8Array): readonly string[] {
  if (!equalBytes(hashes, lastKeys.hashes)) {
    lastKeys = { hashes: copyBytes(hashes), keys: platform.keysOf(hashes, HASH_BYTES) };
  }
  return lastKeys.keys;
}

export function writeKey(key: string, target: Uint8Array, offset: number): void {
  for (let index = 0; index < HASH_BYTES; index++) target[offset + index] = key.charCodeAt(index);
}

/** The reverse of `hashKeys`. */
export function joinKeys(keys: readonly string[]): Uint8Array {
  const hashes = new Uint8Array(keys.length * HASH_BYTES);
  for (const [index, key] of keys.entries()) writeKey(key, hashes, index * HASH_BYTES);
  return hashes;
}
