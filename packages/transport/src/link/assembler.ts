import { concatBytes } from "@quorate/crypto";
import type { Packet } from "@quorate/proto/link";
import { MAX_PAYLOAD_BYTES, PIECE_BYTES } from "./limits.ts";

/** Joins the pieces of long payloads. Holds at most one unfinished payload for each channel. */
export class Assembler {
  private readonly unfinished = new Map<number, Uint8Array[]>();

  /** Returns the payload once it is whole. Throws if the peer broke the rules. */
  add({ channel, payload, more }: Packet): Uint8Array | undefined {
    // A piece keeps its whole frame alive, so short ones would hold far more than they count for.
    if (more ? payload.length !== PIECE_BYTES : payload.length > PIECE_BYTES) {
      throw new Error(`the peer sent a packet of the wrong size, ${payload.length} bytes`);
    }
    const pieces = this.unfinished.get(channel) ?? [];
    if (!more && pieces.length === 0) return payload;
    if (pieces.length * PIECE_BYTES + payload.length > MAX_PAYLOAD_BYTES) {
      throw new Error(`the peer sent a message of more than ${MAX_PAYLOAD_BYTES} bytes`);
    }
    pieces.push(payload);
    if (more) {
      this.unfinished.set(channel, pieces);
      return undefined;
    }
    this.unfinished.delete(channel);
    return concatBytes(pieces);
  }
}
