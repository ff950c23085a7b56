import { platform } from "#platform";

export const HASH_BYTES = 32;

export const sha256: (bytes: Uint8Array) => Uint8Array = platform.sha256;
