import { concatBytes, NO_BYTES } from "@quorate/crypto";
import { SyncMessage } from "@quorate/proto/sync";
import type { End } from "../network/end.ts";

const SIGNATURE_BYTES = 64;
/** The tag and the length that come before a signature in an encoded commit. */
const [TAG, LENGTH] = [0x22, SIGNATURE_BYTES];

function pieceIn(payload: Uint8Array): Uint8Array {
  try {
    const { sum } = SyncMessage.decode(payload);
    return sum?.$case === "piece" ? sum.value.bytes : NO_BYTES;
  } catch {
    return NO_BYTES;
  }
}

/** Finds the commits' signatures in answers on the sync channel, without knowing what was asked. */
export class SyncedVotes {
  /** The end of each link's last piece, since a signature may lie across two. */
  readonly #tails = new WeakMap<End, Uint8Array>();

  *signaturesIn(end: End, payload: Uint8Array): Generator<Uint8Array> {
    const bytes = concatBytes([this.#tails.get(end) ?? NO_BYTES, pieceIn(payload)]);
    this.#tails.set(end, bytes.subarray(-(SIGNATURE_BYTES + 1)));
    for (let at = bytes.indexOf(TAG); at >= 0; at = bytes.indexOf(TAG, at + 1)) {
      if (bytes[at + 1] === LENGTH) yield bytes.subarray(at + 2, at + 2 + SIGNATURE_BYTES);
    }
  }
}
