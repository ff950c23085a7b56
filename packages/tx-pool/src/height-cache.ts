import { randomFillSync } from "node:crypto";

const KEY_WORDS = 8;
/** A record is a key and then these. Record 0 is never used for a key, so 0 links to nothing. */
const NEXT_IN_BUCKET = 8;
const OLDER = 9;
const NEWER = 10;
const HEIGHT_LOW = 11;
const HEIGHT_HIGH = 12;
const RECORD_WORDS = 13;
const FIRST_RECORDS = 64;
const WORD = 2 ** 32;

/** Secret odd multipliers, or a client could grind transactions that all share a bucket. */
const MIXERS = randomFillSync(new Int32Array(KEY_WORDS)).map((word) => word | 1);
const sought = new Int32Array(KEY_WORDS);

/**
 * Heights by `txKey`, forgetting the keys that were used longest ago. It is one typed array because
 * a Map of this many strings costs a tenth of a busy node's time, mostly in garbage collection.
 */
export class HeightCache {
  /** Record 0 closes the ring of uses: its `NEWER` is the oldest, and its `OLDER` the newest. */
  private words = new Int32Array(FIRST_RECORDS * RECORD_WORDS);
  private buckets = new Int32Array(2 * FIRST_RECORDS);
  /** Records are named by their offset in `words`. Those from here on have never been used. */
  private end = RECORD_WORDS;
  private firstFree = 0;
  private size = 0;

  constructor(private readonly capacity: number) {}

  /** Finding a key counts as using it. */
  has(key: string): boolean {
    const record = this.find(key);
    if (record !== 0) this.use(record);
    return record !== 0;
  }

  peek(key: string): number | undefined {
    const record = this.find(key);
    if (record === 0) return undefined;
    return this.read(record + HEIGHT_HIGH) * WORD + (this.read(record + HEIGHT_LOW) >>> 0);
  }

  /** Call `trim` after a batch of these. */
  set(key: string, height: number): void {
    if (this.capacity === 0) return;
    const record = this.find(key) || this.addSought();
    this.words[record + HEIGHT_LOW] = height;
    this.words[record + HEIGHT_HIGH] = height / WORD;
    this.use(record);
  }

  clear(): void {
    while (this.size > 0) this.dropOldest();
  }

  trim(keepAtLeast: number): void {
    while (this.size > Math.max(this.capacity, keepAtLeast)) this.dropOldest();
  }

  private read(offset: number): number {
    return this.words[offset] as number;
  }

  private bucketOf(words: Int32Array, start: number): number {
    let sum = 0;
    for (let at = 0; at < KEY_WORDS; at++) {
      sum = (sum + Math.imul(words[start + at] as number, MIXERS[at] as number)) | 0;
    }
    return sum >>> (Math.clz32(this.buckets.length) + 1);
  }

  /** Leaves the key in `sought`. */
  private find(key: string): number {
    for (let at = 0; at < 4 * KEY_WORDS; at += 4) {
      const low = key.charCodeAt(at) | (key.charCodeAt(at + 1) << 8);
      sought[at >> 2] = low | (key.charCodeAt(at + 2) << 16) | (key.charCodeAt(at + 3) << 24);
    }
    let record = this.buckets[this.bucketOf(sought, 0)] as number;
    for (; record !== 0; record = this.read(record + NEXT_IN_BUCKET)) {
      let equal = 0;
      while (equal < KEY_WORDS && this.read(record + equal) === sought[equal]) equal++;
      if (equal === KEY_WORDS) break;
    }
    return record;
  }

  private addSought(): number {
    if (this.firstFree === 0 && this.end === this.words.length) this.grow();
    const record = this.firstFree || this.end;
    if (record === this.end) this.end += RECORD_WORDS;
    else this.firstFree = this.read(record + NEXT_IN_BUCKET);
    for (let at = 0; at < KEY_WORDS; at++) this.words[record + at] = sought[at] as number;
    this.words[record + OLDER] = record;
    this.words[record + NEWER] = record;
    this.enterBucket(record);
    this.size++;
    return record;
  }

  private grow(): void {
    const { words } = this;
    this.words = new Int32Array(2 * words.length);
    this.words.set(words);
    this.buckets = new Int32Array(2 * this.buckets.length);
    for (let record = RECORD_WORDS; record < this.end; record += RECORD_WORDS) {
      this.enterBucket(record);
    }
  }

  private enterBucket(record: number): void {
    const bucket = this.bucketOf(this.words, record);
    this.words[record + NEXT_IN_BUCKET] = this.buckets[bucket] as number;
    this.buckets[bucket] = record;
  }

  private link(older: number, newer: number): void {
    this.words[older + NEWER] = newer;
    this.words[newer + OLDER] = older;
  }

  private use(record: number): void {
    this.link(this.read(record + OLDER), this.read(record + NEWER));
    this.link(this.read(OLDER), record);
    this.link(record, 0);
  }

  private dropOldest(): void {
    const record = this.read(NEWER);
    this.link(0, this.read(record + NEWER));
    const bucket = this.bucketOf(this.words, record);
    const next = this.read(record + NEXT_IN_BUCKET);
    let before = this.buckets[bucket] as number;
    if (before === record) this.buckets[bucket] = next;
    else {
      while (this.read(before + NEXT_IN_BUCKET) !== record) {
        before = this.read(before + NEXT_IN_BUCKET);
      }
      this.words[before + NEXT_IN_BUCKET] = next;
    }
    this.words[record + NEXT_IN_BUCKET] = this.firstFree;
    this.firstFree = record;
    this.size--;
  }
}
