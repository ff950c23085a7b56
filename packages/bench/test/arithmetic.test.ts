import { describe, expect, test } from "vitest";
import { summarize } from "../src/report/summary.ts";
import { SCENARIOS } from "../src/scenarios.ts";
import { percentile, spread } from "../src/statistics.ts";
import { latencyIn, windowFigures } from "../src/window.ts";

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

test("a spread's median lies between the middle two of an even count", () => {
  expect(spread([100, 9, 20])).toEqual({ median: 20, min: 9, max: 100 });
  expect(spread([100, 9, 20, 30])).toEqual({ median: 25, min: 9, max: 100 });
  expect(() => spread([])).toThrow("no values");
});

describe("a window", () => {
  const start = { atMs: 5000, height: 7, committedTxs: 900, engineCpuMs: 400, generatorCpuMs: 50 };
  const end = {
    atMs: 17_000,
    height: 10,
    committedTxs: 6900,
    engineCpuMs: 18_400,
    generatorCpuMs: 1250,
  };

  test("leaves out its opening block and whatever came before", () => {
    expect(windowFigures(start, end)).toEqual({
      seconds: 12,
      blocks: 3,
      txs: 6000,
      txsPerSecond: 500,
      cpuMicrosecondsPerTx: 3000,
      engineCores: 1.5,
      generatorCores: 0.1,
    });
  });

  test("of empty blocks is a failure, even after a warm-up that committed", () => {
    expect(() => windowFigures(start, { ...end, committedTxs: 900 })).toThrow("no transaction");
  });

  test("has the latency of what was sent in it, even if answered later or never confirmed", () => {
    const samples = [
      { sentAtMs: 4999, answeredAtMs: 5001, committed: true },
      { sentAtMs: 5000, answeredAtMs: 5100, committed: true },
      { sentAtMs: 16_900, answeredAtMs: 17_200, committed: true },
      { sentAtMs: 16_999, answeredAtMs: 26_999, committed: false },
      { sentAtMs: 17_000, answeredAtMs: 17_001, committed: true },
    ];
    expect(latencyIn(samples, start, end)).toEqual({
      medianMs: 300,
      p99Ms: 10_000,
      samples: 3,
      unconfirmed: 1,
    });
    expect(latencyIn(samples.slice(0, 1), start, end)).toBeUndefined();
  });
});

describe("a summary", () => {
  const run = (txsPerSecond, idleMiB = 50, peakMiB = 100) => ({
    txsPerSecond,
    cpuMicrosecondsPerTx: 1,
    memory: [
      { name: "small", idleMiB: 1, idleAnonymousMiB: 1, peakMiB: 1, peakAnonymousMiB: 1 },
      { name: "large", idleMiB, idleAnonymousMiB: 1, peakMiB, peakAnonymousMiB: 1 },
    ],
  });
  const outcome = (name, ...runs) => ({
    scenario: SCENARIOS.find((scenario) => scenario.name === name),
    runs,
    failures: [],
  });

  test("compares medians with CometBFT's on the same application, if it was measured", () => {
    const summaries = summarize([
      outcome("quorate-noop", run(9000), run(3000), run(1)),
      outcome("quorate-kvstore", run(5000)),
      outcome("cometbft-kvstore"),
      outcome("cometbft-noop", run(1000), run(3000)),
    ]);
    expect(summaries.map(({ ratio }) => ratio)).toEqual([
      { to: "cometbft-noop", txsPerSecond: 1.5 },
      undefined,
      undefined,
      undefined,
    ]);
  });

  test.each([
    [199.9, 599.9, true, true],
    [200, 599.9, false, true],
    [199.9, 600, true, false],
  ])("judges the worst process of the worst run: %d MiB idle, %d peak", (idle, peak, ...holds) => {
    const [{ figures }] = summarize([outcome("quorate-noop", run(1), run(1, idle, peak), run(1))]);
    expect([figures.idleLimitHolds, figures.peakLimitHolds]).toEqual(holds);
  });
});
