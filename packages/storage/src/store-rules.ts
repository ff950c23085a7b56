import type { Change } from "./disk.ts";

export const MAX_KEY_BYTES = 511;

export function checkKeys(changes: readonly Change[]): void {
  for (const { key } of changes) {
    if (key.length > MAX_KEY_BYTES) {
      throw new RangeError(`a key has at most ${MAX_KEY_BYTES} bytes, not ${key.length}`);
    }
  }
}

/** One character per byte, so that these strings sort as the bytes do. */
export function textOfKey(key: Uint8Array): string {
  if (key.length > MAX_KEY_BYTES) return Buffer.from(key).toString("latin1");
  return String.fromCharCode.apply(null, key as unknown as number[]);
}

export function checkFormat(location: string, recorded: number, supported: number): void {
  if (recorded > supported) {
    throw new Error(
      `${location} has format version ${recorded}, but this release reads only up to version ` +
        `${supported}; run a newer release of Quorate`,
    );
  }
}

export function closedError(location: string): Error {
  return new Error(`${location} is closed`);
}

export function cutError(location: string, size: number, length: number): Error {
  return new RangeError(`cannot cut ${location} to ${length} bytes: it has only ${size}`);
}
