import { describe, expect, test } from "vitest";
import { latencyIn, percentile, windowFigures } from "../src/window.ts";

const countdown = (count) => Array.from({ length: count }, (_, index) => count - index);

test.each([
  [[7], 99, 7],
  [[100, 9, 20], 50, 20],
  [countdown(4), 50, 2],
  [countdown(100), 99, 99],
  [countdown(101), 99, 100],
  [countdown(1000), 99, 990],
  [countdown(50), 99, 50],
  [countdown(50), 0, 1],
])("percentile case %#", (values, percent, expected) => {
  expect(percentile(values, percent)).toBe(expected);
});

describe("a window", () => {
  const start = { atMs: 5000, height: 7, committedTxs: 900, sentTxs: 1000, cpuMs: 50 };
  const end = { atMs: 17_000, height: 10, committedTxs: 6900, sentTxs: 13_000, cpuMs: 1250 };

  test("leaves out its opening block and whatever came before", () => {
    expect(windowFigures(start, end)).toEqual({
      seconds: 12,
      blocks: 3,
      txs: 6000,
      txsPerSecond: 500,
      sentPerSecond: 1000,
      generatorCores: 0.1,
    });
  });

  test("has the latency of what was sent in it, even if answered later or never confirmed", () => {
    const samples = [
      { dueAtMs: 4999, answeredAtMs: 5001, committed: true },
      { dueAtMs: 5000, answeredAtMs: 5100, committed: true },
      { dueAtMs: 16_900, answeredAtMs: 17_200, committed: true },
      { dueAtMs: 16_999, answeredAtMs: 26_999, committed: false },
      { dueAtMs: 17_000, answeredAtMs: 17_001, committed: true },
    ];
    expect(latencyIn(samples, start, end)).toEqual({
      medianMs: 300,
      p90Ms: 10_000,
      p99Ms: 10_000,
      maxMs: 10_000,
      samples: 3,
      unconfirmed: 1,
    });
    expect(latencyIn(samples.slice(0, 1), start, end)).toBeUndefined();
  });
});
