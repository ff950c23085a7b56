import { describe, expect, test } from "vitest";
import { DEFAULT_OPTIONS } from "../src/options.ts";
import { runRow } from "../src/run.ts";

const SMALL = {
  name: "small",
  timeouts: "defaults",
  keys: 4,
  crashed: 0,
  sharesKeys: false,
  clients: 8,
  warmUp: 2,
  heights: 4,
};

const run = (row, options) => runRow({ ...SMALL, ...row }, { ...DEFAULT_OPTIONS, ...options });

describe("a simulated wide-area network", () => {
  test("agrees on its clients' transactions, and checks each signature once", async () => {
    const { forkedAtHeight, figures } = await run({ timeouts: "paper" });
    expect(forkedAtHeight).toBeUndefined();
    expect(figures.failedRounds).toBe(0);
    expect(figures.blocks).toHaveLength(4);
    expect(figures.blockSeconds).toBeGreaterThan(1);
    // Little's law: every client always has one transaction on its way.
    expect((figures.txsPerSecond * figures.latencySeconds) / SMALL.clients).toBeCloseTo(1, 1);
    // A proposal and two votes of each validator, less a node's own.
    expect(figures.perNodeAndHeight.signatureChecks).toBeGreaterThan(6);
    expect(figures.perNodeAndHeight.signatureChecks).toBeLessThanOrEqual(9);
  });

  test("repeats itself for a seed, and differs for another", async () => {
    const { figures } = await run();
    expect((await run()).figures).toEqual(figures);
    expect((await run({}, { seed: 2 })).figures).not.toEqual(figures);
  });

  test("gives the same figures without shortcuts, where messages come by several paths", async () => {
    const row = { keys: 24, clients: 24, heights: 2 };
    const { figures, peersPerNode } = await run(row);
    expect(peersPerNode).toBeLessThan(row.keys);
    expect(figures.perNodeAndHeight.certificateBytes).toBeGreaterThan(0);
    expect((await run(row, { shortcuts: false })).figures).toEqual(figures);
  });

  test("waits for a crashed proposer in every turn only with the paper's timeouts", async () => {
    const row = { crashed: 1, warmUp: 5 };
    const longestMs = ({ figures }) => Math.max(...figures.blocks.map(({ ms }) => ms));
    const [paper, defaults] = [await run({ ...row, timeouts: "paper" }), await run(row)];
    expect([paper.figures.failedRounds, defaults.figures.failedRounds]).toEqual([1, 1]);
    expect(longestMs(paper)).toBeGreaterThan(4000);
    expect(longestMs(defaults)).toBeLessThan(3000);
  });

  test("notices the fork when two nodes each hold all the power", async () => {
    const { forkedAtHeight } = await run({ keys: 1, sharesKeys: true });
    expect(forkedAtHeight).toBeGreaterThan(0);
  });
});
