import { randomBytes, randomInt } from "node:crypto";

// Base64 pieces can be joined where each encodes a multiple of three bytes. So a transaction is
// written straight in base64: 24 bytes of key and `=`, a cut from text that was encoded once, and
// a tail of up to two bytes.
const KEY_BYTES = 24;
/** Values repeat too far apart for a store's compression to gain by it. */
const POOL_BYTES = 3 * 2 ** 19;
/** Odd, so that multiplying scatters the keys over a store as real ones are. */
const SCATTER = 0x9e3779b1;

const base64 = (text: string): Buffer => Buffer.from(Buffer.from(text).toString("base64"));
const word = (threeCharacters: string): number => base64(threeCharacters).readUInt32LE();
/** The base64 of every three hex digits. */
const DIGITS = Uint32Array.from({ length: 4096 }, (_, n) => word(n.toString(16).padStart(3, "0")));
const KEY_END = word("__=");

/** Unique `key=value` transactions. CometBFT's kvstore demands exactly one `=` and no `:`. */
export class Transactions {
  readonly base64Length: number;
  private readonly runId = [randomInt(4096), randomInt(4096), randomInt(4096)] as const;
  private readonly values: Buffer;
  private readonly valueLength: number;
  private readonly tail: Buffer;
  private valueAt = 0;
  private count = 0;

  constructor(txBytes: number) {
    const tailBytes = txBytes % 3;
    const valueBytes = txBytes - KEY_BYTES - tailBytes;
    this.base64Length = 4 * Math.ceil(txBytes / 3);
    this.valueLength = (valueBytes / 3) * 4;
    this.tail = base64("x".repeat(tailBytes));
    const poolBytes = POOL_BYTES + valueBytes;
    this.values = base64(randomBytes(poolBytes).toString("base64url").slice(0, poolBytes));
  }

  /** Writes the next one's `base64Length` characters. */
  writeNext(target: Buffer, offset: number): void {
    const serial = this.count++;
    const scattered = Math.imul(serial, SCATTER) >>> 0;
    let at = offset;
    const put = (digits: number): void => {
      at = target.writeUInt32LE(DIGITS[digits & 0xfff] as number, at);
    };
    put(scattered >>> 20);
    put(scattered >>> 8);
    put(scattered & 0xff);
    put(serial / 2 ** 32);
    for (const digits of this.runId) put(digits);
    at = target.writeUInt32LE(KEY_END, at);

    if (this.valueAt + this.valueLength > this.values.length) this.valueAt = 0;
    at += this.values.copy(target, at, this.valueAt, this.valueAt + this.valueLength);
    this.valueAt += this.valueLength;
    target.set(this.tail, at);
  }

  nextBase64(): string {
    const text = Buffer.allocUnsafe(this.base64Length);
    this.writeNext(text, 0);
    return text.toString("latin1");
  }
}
