import { hash } from "node:crypto";

/** In upper-case hex. Asking for hex outright saves two copies of each transaction's hash. */
export function hashOf(tx: Uint8Array): string {
  return hash("sha256", tx, "hex").toUpperCase();
}
