// A block's bytes with the transactions cut out, for a peer that holds those already.
import { allocateBytes } from "@quorate/crypto";
import { txBytesInBlock } from "./block-space.ts";

const TX_TAG = 0x0a;

/** Between two transactions lie only the second one's tag and length. */
export interface Surroundings {
  /** Up to the first transaction's first byte. */
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

/**
 * Takes the views that `decodeBlock` made of `bytes`. Undefined if there are none, or if the
 * proposer put more between them than protobuf needs, which `fillIn` could not reproduce.
 */
export function cutOut(bytes: Uint8Array, txs: readonly Uint8Array[]): Surroundings | undefined {
  const [first] = txs;
  if (!first) return undefined;
  const start = first.byteOffset - bytes.byteOffset;
  let end = start + first.length - txBytesInBlock(first);
  for (const tx of txs) {
    end += txBytesInBlock(tx);
    if (tx.byteOffset - bytes.byteOffset + tx.length !== end) return undefined;
  }
  return { before: bytes.subarray(0, start), after: bytes.subarray(end) };
}

export function filledLength({ before, after }: Surroundings, txs: readonly Uint8Array[]): number {
  return txs.reduce(
    (sum, tx, index) => sum + (index === 0 ? tx.length : txBytesInBlock(tx)),
    before.length + after.length,
  );
}

export function fillIn(surroundings: Surroundings, txs: readonly Uint8Array[]): Uint8Array {
  const { before, after } = surroundings;
  const bytes = allocateBytes(filledLength(surroundings, txs));
  bytes.set(before);
  let end = before.length;
  txs.forEach((tx, index) => {
    if (index > 0) {
      bytes[end++] = TX_TAG;
      let rest = tx.length;
      for (; rest > 0x7f; rest >>>= 7) bytes[end++] = (rest & 0x7f) | 0x80;
      bytes[end++] = rest;
    }
    bytes.set(tx, end);
    end += tx.length;
  });
  bytes.set(after, end);
  return bytes;
}

/** Whether decoding found the very transactions that were filled in. False surroundings hide others. */
export function areFilledIn(
  decoded: readonly Uint8Array[],
  bytes: Uint8Array,
  surroundings: Surroundings,
  txs: readonly Uint8Array[],
): boolean {
  return (
    decoded.length === txs.length &&
    decoded.every((tx, index) => tx.length === txs[index]?.length) &&
    cutOut(bytes, decoded)?.before.length === surroundings.before.length
  );
}
