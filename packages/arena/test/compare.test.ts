import { expect, test } from "vitest";
import { axisOf } from "../src/compare/axis.ts";
import { comparisonAsPage, comparisonAsText, isFailure, measure } from "../src/compare/index.ts";
import { play } from "../src/index.ts";
import { bounded, TooMuchWork, USUAL } from "../src/scenario-file/index.ts";
import { metronome } from "./support/metronome.ts";

const STEADY = { ...USUAL, delayMs: [50, 50], payloadBytes: 1000 };
const SEEDS = { seed: 1, runs: 2 };

test("the figures are those worked out on paper, however slow the start", async () => {
  const row = await measure("metronome", metronome({ startMs: 300 }), STEADY, SEEDS);
  expect(row).toMatchObject({
    finalityMs: (0 + 3 * 50) / 4,
    blocksPerSecond: 5,
    messagesPerDecision: 3,
    bytesPerDecision: 3 * (4 + 1000),
    deepestRevocation: 0,
    mishaps: [],
  });
  // The first beat after the partition, and its way.
  expect(row.recoveryMs).toBeGreaterThanOrEqual(50);
  expect(row.recoveryMs).toBeLessThanOrEqual(250);
});

test("a user's own partition gives the recovery, and does not lower the rates", async () => {
  const partitions = [{ fromMs: 0, toMs: 1030, nodes: [3] }];
  const conditions = { ...STEADY, stableAtMs: 1030, partitions };
  expect(await measure("metronome", metronome(), conditions, SEEDS)).toMatchObject({
    recoveryMs: 1200 + 50 - 1030,
    blocksPerSecond: 5,
  });
});

test("a single height still gives rates", async () => {
  const row = await measure("metronome", metronome(), { ...STEADY, heights: 1 }, SEEDS);
  expect(row).toMatchObject({ blocksPerSecond: 1000 / 50, messagesPerDecision: 3 });
});

test("a stall gives no figures, and is a failure only within the assumptions", async () => {
  const conditions = { ...STEADY, stableAtMs: 1000, loss: 1 };
  const outside = await measure("metronome", metronome(), conditions, SEEDS);
  const within = await measure("metronome", { ...metronome(), assumptions: [] }, conditions, SEEDS);
  expect([outside, within].map(isFailure)).toEqual([false, true]);
  const comparison = { conditions, ...SEEDS, replay: "", rows: [outside] };
  const text = comparisonAsText(comparison);
  expect(text).toMatch(/^\| metronome \* \| +4 (\| +- ){6}\|$/m);
  expect(text).toContain(
    "outside its assumptions (*): every message between correct nodes arrives",
  );
  expect(text).toContain("seed 1 violated progress");
  expect(comparisonAsPage(comparison)).not.toMatch(/NaN|undefined|Infinity/);
});

test.each([
  ["messages", { kind: "send", to: "all", message: {} }],
  ["timers", { kind: "timer", atMs: 0, name: "again" }],
])("a storm of %s is given up", async (_, effect) => {
  const create = () => ({ buffered: 0, handle: () => [effect] });
  const run = play({ ...metronome(), create }, () => bounded(STEADY, 1000), 1);
  await expect(run).rejects.toThrow(TooMuchWork);
});

test.each([
  [
    [3, 17],
    [0, 5, 10, 15, 20],
  ],
  [
    [0, 27, 8000],
    [10, 100, 1000, 10_000],
  ],
])("the axis for %j spans them", (values, ticks) => {
  const axis = axisOf(values);
  expect(axis.ticks).toEqual(ticks);
  expect([ticks[0], ticks.at(-1)].map(axis.shareOf)).toEqual([0, 1]);
});
