import { type Entry, ownBytes } from "./entry.ts";

/** Several blocks' worth, so that under load most transactions have left before they are copied. */
const MAX_BORROWED_BYTES = 32 * 1024 * 1024;

/**
 * A peer's transactions enter the pool as views of the message that brought them, since a copy of
 * each costs more than all the rest of admission. This bounds the messages that they keep alive.
 */
export class Views {
  private borrowedBytes = 0;

  constructor(private readonly held: readonly ReadonlyMap<string, Entry>[]) {}

  /** Call once for each message, with any of its transactions, after they have entered. */
  borrowed({ buffer }: Uint8Array): void {
    this.borrowedBytes += buffer.byteLength;
    if (this.borrowedBytes <= MAX_BORROWED_BYTES) return;
    this.borrowedBytes = 0;
    for (const entries of this.held) {
      for (const entry of entries.values()) entry.tx = ownBytes(entry.tx);
    }
  }
}
