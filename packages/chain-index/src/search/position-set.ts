import { type Span, sizeOf } from "../store/layout.ts";

function bitCount(word: number): number {
  let bits = word - ((word >>> 1) & 0x55555555);
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
  return Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** One bit for each position of a span, allocated when the first is set. */
export class PositionSet {
  private words: Int32Array | undefined;
  /** Only the words between these, both included, have bits. */
  private low = Number.POSITIVE_INFINITY;
  private high = -1;

  constructor(readonly span: Span) {}

  add(position: number): void {
    const offset = position - this.span[0];
    this.merge(offset >>> 5, 1 << (offset & 31));
  }

  addSpan([from, to]: Span): void {
    let position = from;
    for (; position < to && (position - this.span[0]) % 32 !== 0; position++) this.add(position);
    for (; position + 32 <= to; position += 32) this.merge((position - this.span[0]) >>> 5, -1);
    for (; position < to; position++) this.add(position);
  }

  /** The other set has the same span. */
  addAll({ words, low, high }: PositionSet): void {
    for (let at = low; at <= high; at++) if (words?.[at]) this.merge(at, words[at] as number);
  }

  count(): number {
    let count = 0;
    for (let at = this.low; at <= this.high; at++) count += bitCount(this.words?.[at] ?? 0);
    return count;
  }

  /** In order, after the first `skip` of them. */
  *positions(isDescending: boolean, skip = 0): Iterable<number> {
    let left = skip;
    for (let step = 0; step <= this.high - this.low; step++) {
      const at = isDescending ? this.high - step : this.low + step;
      const word = this.words?.[at] ?? 0;
      const count = bitCount(word);
      if (count <= left) {
        left -= count;
        continue;
      }
      for (let turn = 0; turn < 32; turn++) {
        const bit = isDescending ? 31 - turn : turn;
        if ((word & (1 << bit)) === 0) continue;
        if (left > 0) left--;
        else yield this.span[0] + 32 * at + bit;
      }
    }
  }

  private merge(at: number, bits: number): void {
    this.words ??= new Int32Array(Math.ceil(sizeOf(this.span) / 32));
    this.words[at] = (this.words[at] as number) | bits;
    this.low = Math.min(this.low, at);
    this.high = Math.max(this.high, at);
  }
}
