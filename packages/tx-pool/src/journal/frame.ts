import { HASH_BYTES } from "@quorate/crypto";
import { JournalFrame } from "@quorate/proto/mempool_journal";

/** No pool counts this far, and one that went on from here would still have safe integers. */
const MAX_ORDER = 2 ** 52;

function isOrder(order: number | bigint): boolean {
  return order >= 0 && order <= MAX_ORDER;
}

function isSound({ cursor, committed, dropped, keptTxs, keptOrders }: JournalFrame): boolean {
  return (
    cursor >= 0 &&
    committed.length % HASH_BYTES === 0 &&
    dropped.every(({ hash, order }) => hash.length === HASH_BYTES && isOrder(order)) &&
    keptOrders.length === keptTxs.length &&
    keptOrders.every(isOrder)
  );
}

/** Undefined for what the journal cannot have written, even though its checksum is right. */
export function decodeFrame(payload: Uint8Array): JournalFrame | undefined {
  try {
    const frame = JournalFrame.decode(payload);
    return isSound(frame) ? frame : undefined;
  } catch {
    return undefined;
  }
}
