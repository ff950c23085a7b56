// Both ends must agree on these: sync.proto states them too.

export const PIECE_BYTES = 64 * 1024;
export const MAX_QUESTIONS = 32;
export const MAX_HEIGHTS = 64;
/** An answer takes no further height once it has this much. */
export const FULL_ANSWER_BYTES = 1024 * 1024;

// CometBFT's limits, which applications are written to.
export const MAX_SNAPSHOTS = 10;
export const MAX_SNAPSHOT_BYTES = 4_000_000;
export const MAX_CHUNK_BYTES = 16_000_000;
