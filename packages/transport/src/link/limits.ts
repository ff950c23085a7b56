// Both ends must agree on these: link.proto states them too.

export const PROTOCOL_VERSION = 1;

/** Carries peer exchange, which the handlers of a network never see. */
export const EXCHANGE_CHANNEL = 0x00;

/** Room for the largest transaction or evidence, with what is batched around it. */
export const MAX_PAYLOAD_BYTES = 8 * 1024 * 1024;
/** Longer payloads travel in pieces of this size, so that a vote can pass between them. */
export const PIECE_BYTES = 128 * 1024;
/** A frame takes no further packet once it has this much. Larger ones would save little. */
export const FULL_FRAME_BYTES = 128 * 1024;
/** An almost full frame, one more piece, and their framing. */
export const MAX_FRAME_BYTES = 320 * 1024;
export const MAX_FRAME_PACKETS = 1024;
