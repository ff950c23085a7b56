import { concatBytes, mapKey, sha256, verifySignature } from "@quorate/crypto";
import { type Transaction, txSignBytes } from "./transaction.ts";

/** Each of two halves. Together they outlast a full mempool, in about 8 MiB. */
const REMEMBERED = 50_000;

/** Remembers good signatures, so that rechecks and the block do not verify them again. */
export class Signatures {
  #recent = new Set<string>();
  #older = new Set<string>();

  isValid(chainId: string, { senderKey, body, signature }: Transaction): boolean {
    const message = txSignBytes(chainId, body);
    const name = mapKey(sha256(concatBytes([message, signature])));
    if (this.#recent.has(name)) return true;
    if (!this.#older.has(name) && !verifySignature(senderKey, message, signature)) return false;
    if (this.#recent.size >= REMEMBERED) [this.#older, this.#recent] = [this.#recent, new Set()];
    this.#recent.add(name);
    return true;
  }
}
