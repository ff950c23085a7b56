import type { TxStatusReply } from "@quorate/proto/mempool";
import type { MempoolConfig } from "@quorate/runtime";
import { HeightCache } from "./height-cache.ts";
import type { Journal } from "./journal/journal.ts";
import { RecentKeys } from "./recent-keys.ts";

/** Of failures in blocks, and of drops that the journal does not hold: a few megabytes each. */
const MAX_REMEMBERED = 10_000;
/** An application's log may be of any length. */
const MAX_REASON_BYTES = 256;
/** In the cache, in place of a height. */
const NOT_COMMITTED = 0;

/** What became of the transactions that have left the pool, and which of them may not return. */
export class History {
  /** Holds nothing that is pending, so that no flood can make the pool forget what is. */
  private readonly cache: HeightCache;
  /** The cache outgrows its size to hold the last two blocks, which gossip may still bring. */
  private recentBlockTxs: readonly [number, number] = [0, 0];
  private readonly failures = new RecentKeys<number>(MAX_REMEMBERED);
  private readonly drops = new RecentKeys<string>(MAX_REMEMBERED);

  constructor(
    private readonly config: MempoolConfig,
    private readonly journal: Journal,
  ) {
    this.cache = new HeightCache(config.cacheSize);
  }

  bars(key: string): boolean {
    return this.cache.has(key);
  }

  bar(key: string): void {
    if (!this.cache.has(key)) this.cache.set(key, NOT_COMMITTED);
  }

  clearCache(): void {
    this.cache.clear();
  }

  /** A failed replay must not erase the memory of the transaction's earlier success. */
  committed(key: string, height: number, hasFailed: boolean): void {
    // An earlier drop would outlive the cache, and then be given as the last word.
    this.drops.delete(key);
    this.journal.committed(key);
    if (!hasFailed) this.cache.set(key, height);
    else {
      this.failures.set(key, height);
      if (this.config.keepInvalidTxsInCache) this.bar(key);
    }
  }

  blockEnded(txCount: number): void {
    if (txCount > 0) this.recentBlockTxs = [this.recentBlockTxs[1], txCount];
    this.trim();
  }

  dropped(key: string, why: string): void {
    // A slice of the string would keep all of it alive.
    const reason = Buffer.from(why.slice(0, MAX_REASON_BYTES)).toString(
      "utf8",
      0,
      MAX_REASON_BYTES,
    );
    if (this.journal.isKept(key)) this.journal.drop(key, reason);
    else this.drops.set(key, reason);
  }

  fateOf(key: string): TxStatusReply["fate"] {
    const height = this.cache.peek(key) || this.failures.peek(key);
    if (height) return { $case: "committed", value: { height } };
    const reason = this.journal.whyDropped(key) ?? this.drops.peek(key);
    return reason === undefined ? undefined : { $case: "droppedBecause", value: reason };
  }

  trim(): void {
    this.cache.trim(this.recentBlockTxs[0] + this.recentBlockTxs[1]);
    this.failures.trim();
    this.drops.trim();
  }
}
