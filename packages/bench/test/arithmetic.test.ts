import { describe, expect, test } from "vitest";
import { PARTS, partsOfRound, phasesOf } from "../src/parts.ts";
import { targetsOf } from "../src/report/targets.ts";
import { warmUpOf } from "../src/run.ts";
import { thirds } from "../src/soak/report.ts";
import { spread } from "../src/statistics.ts";
import { parseSockets, receivedFromPeers } from "../src/traffic.ts";

test("a spread's median lies between the middle two of an even count", () => {
  expect(spread([100, 9, 20])).toEqual({ median: 20, min: 9, max: 100 });
  expect(spread([100, 9, 20, 30])).toEqual({ median: 25, min: 9, max: 100 });
  expect(() => spread([])).toThrow("no values");
});

test("a soak compares the medians of its first and last thirds", () => {
  expect(thirds([1, 90, 2, 50, 50, 50, 7, 0, 8])).toEqual({ first: 2, last: 7 });
});

test("a fresh network gets the whole warm-up, and a warm one a few seconds", () => {
  const phases = phasesOf("quorate-sentries", ["frozen", "overload"]);
  expect(phases).toEqual(["peak", "overload", "whole", "frozen"]);
  expect(phases.map((phase, at) => warmUpOf(phase, at === 0, 12))).toEqual([12, 6, 2, 4]);
  expect(warmUpOf("frozen", false, 1)).toBe(1);
});

test("every round runs each part on which a target rests", () => {
  const judged = new Set(targetsOf({ runs: [], syncs: [] }).map(({ part }) => part));
  expect(new Set(partsOfRound(2, Object.keys(PARTS)))).toEqual(judged);
  expect(partsOfRound(1, Object.keys(PARTS))).toEqual(Object.keys(PARTS));
});

test("bytes from peers leave out those from clients, and need the same links throughout", () => {
  const end = (pid, local, remote, bytes) =>
    `0 0 127.0.0.1:${local} 127.0.0.1:${remote} users:(("node",pid=${pid},fd=9)) bytes_received:${bytes}`;
  const reading = (bytes) =>
    parseSockets(
      [
        end(1, 10, 20, bytes),
        end(2, 20, 10, 2 * bytes),
        end(1, 11, 30, 9 * bytes),
        end(3, 30, 11, bytes),
      ].join("\n"),
    );
  expect(receivedFromPeers([1, 2], reading(100), reading(300))).toEqual([200, 400]);
  expect(() => receivedFromPeers([1, 2], reading(100), [])).toThrow("link changed");
});

describe("a target", () => {
  const run = (scenario, phase, txsPerSecond, more = {}) => ({
    ...{ scenario, phase, txsPerSecond, pace: {}, refusals: {}, failures: {}, memory: [] },
    ...more,
  });
  const judged = (part, ...runs) =>
    targetsOf({ runs, syncs: [] }).filter((target) => target.part === part);

  test("compares medians with tuned CometBFT's, if that was measured", () => {
    const ours = [9000, 3000, 1].map((rate) => run("quorate-noop", "peak", rate));
    const beside = (name, rate) => judged("noop", ...ours, run(name, "peak", rate))[0];
    expect(beside("cometbft-noop", 1000)).toMatchObject({ ratio: 3, met: true });
    expect(beside("cometbft-noop", 1001).met).toBe(false);
    expect(beside("cometbft-default-noop", 1).met).toBeUndefined();
  });

  test("of latency takes CometBFT's better tuning, and is missed by falling behind", () => {
    const timed = (name, medianMs, p99Ms, rate = 1000) =>
      run(name, "latency", rate, { pace: { rate: 1000 }, latency: { medianMs, p99Ms } });
    const theirs = [timed("cometbft-noop", 200, 250), timed("cometbft-prompt", 100, 900)];
    expect(judged("latency", timed("quorate-noop", 50, 200), ...theirs)).toMatchObject([
      { ratio: 0.5, met: true },
      { ratio: 0.8, met: false },
    ]);
    expect(judged("latency", timed("quorate-noop", 1, 1, 899), ...theirs)[0].met).toBe(false);
  });

  test.each([
    [{}, true, true],
    [{ txsPerSecond: 899 }, false, true],
    [{ sentPerSecond: 1500 }, false, true],
    [{ refusals: {} }, false, true],
    [{ refusals: { "internal error": 1 } }, false, true],
    [{ failures: { "hung up": 1 } }, false, true],
    [{ memory: [{ peakMiB: 1 }, { peakMiB: 601 }] }, true, false],
  ])("of overload, with %j", (change, ...met) => {
    const overload = run("quorate-noop", "overload", 900, {
      pace: { rate: 2000 },
      sentPerSecond: 2000,
      refusals: { "mempool is full": 5 },
      memory: [{ peakMiB: 599 }],
      ...change,
    });
    const targets = judged("overload", run("quorate-noop", "peak", 1000), overload);
    expect(targets.slice(0, 2).map((target) => target.met)).toEqual(met);
  });
});
