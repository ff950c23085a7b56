import { toBase64 } from "@quorate/crypto";

/** Several payloads must fit in one message of a peer link, and one must cross in a phase. */
export const MAX_PAYLOAD_CHARS = 400_000;
/** As base64, that leaves room in a payload. */
export const MAX_TX_BYTES = 256 * 1024;
/** Each costs a write to the store, however short it is. */
export const MAX_TXS = 2000;

/**
 * What a level decides. Only the value is final at once, and not the round or the proposer that
 * certified it, so all that the application is told must be in here.
 */
export interface Payload {
  readonly timeMs: number;
  /** The baker that first proposed it, by its own word. */
  readonly author: number;
  readonly txs: readonly Uint8Array[];
}

/** The time, the author and each transaction, with spaces between: JSON need escape none of it. */
export function encodePayload({ timeMs, author, txs }: Payload): string {
  return [timeMs, author, ...txs.map((tx) => toBase64(tx))].join(" ");
}

/** Undefined for any text but the one encoding of a payload within the limits. */
export function decodePayload(text: string): Payload | undefined {
  if (text.length > MAX_PAYLOAD_CHARS || !/^\d{1,15} \d{1,4}( |$)/.test(text)) return undefined;
  const [timeMs, author, ...encoded] = text.split(" ");
  if (encoded.length > MAX_TXS) return undefined;
  const txs = encoded.map((tx) => new Uint8Array(Buffer.from(tx, "base64")));
  const payload = { timeMs: Number(timeMs), author: Number(author), txs };
  return encodePayload(payload) === text ? payload : undefined;
}

/** The longest prefix of the transactions that a payload has room for. */
export function fitting(candidates: Iterable<Uint8Array>): Uint8Array[] {
  const txs: Uint8Array[] = [];
  let chars = encodePayload({ timeMs: 1e14, author: 9999, txs }).length;
  for (const tx of candidates) {
    chars += 1 + 4 * Math.ceil(tx.length / 3);
    if (chars > MAX_PAYLOAD_CHARS || txs.length === MAX_TXS) break;
    txs.push(tx);
  }
  return txs;
}
