import { randomBytes } from "node:crypto";

export const TX_BYTES = 1024;

// Base64 pieces can be joined where each encodes a multiple of three bytes. So a transaction is
// 24 bytes of key and `=`, 999 bytes cut from text that was encoded once, and one last byte.
const KEY_CHARS = 23;
const VALUE_BASE64_CHARS = (999 / 3) * 4;
const LAST_BYTE_BASE64 = btoa("x");
/** Values repeat too far apart for a store's compression to gain by it. */
const DISTINCT_VALUES = 1024;
/** Odd, so that multiplying scatters the keys over a store as real ones are. */
const SCATTER = 0x9e3779b1;

/** Unique `key=value` transactions. CometBFT's kvstore demands exactly one `=` and no `:`. */
export class Transactions {
  private readonly runId = randomBytes(3).toString("hex");
  private readonly values = btoa(randomBytes(DISTINCT_VALUES * 999).toString("base64url"));
  private count = 0;

  nextBase64(): string {
    const serial = this.count++;
    const scattered = (Math.imul(serial, SCATTER) >>> 0).toString(16).padStart(8, "0");
    const key = `${scattered}${this.runId}${serial.toString(36)}`.padEnd(KEY_CHARS, "_");
    const offset = (serial % DISTINCT_VALUES) * VALUE_BASE64_CHARS;
    const value = this.values.slice(offset, offset + VALUE_BASE64_CHARS);
    return `${btoa(`${key}=`)}${value}${LAST_BYTE_BASE64}`;
  }
}
