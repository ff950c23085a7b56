export type Cancel = () => void;

/** The only source of time, so that a simulator can supply its own. */
export interface Clock {
  /** Nanoseconds since 1970. May jump. */
  now(): bigint;
  /** Milliseconds since some fixed moment. Never goes back. */
  elapsedMs(): number;
  /** Calls once, later. A delay of zero lets pending I/O run first. */
  after(delayMs: number, callback: () => void): Cancel;
}

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => BigInt(Date.now()) * 1_000_000n,
  elapsedMs: () => performance.now(),
  after(delayMs, callback) {
    if (delayMs <= 0) {
      const immediate = setImmediate(callback);
      return () => clearImmediate(immediate);
    }
    const timer = setTimeout(callback, Math.min(delayMs, LONGEST_TIMER_MS));
    return () => clearTimeout(timer);
  },
};
