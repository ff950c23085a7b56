import { expect, test } from "vitest";
import { SCENARIOS, simulate } from "../src/index.ts";

const run = (name, seed = 1) => simulate(SCENARIOS.get(name).plan(seed));

test.each([...SCENARIOS.keys()].filter((name) => name !== "fork"))(
  "%s breaks nothing",
  async (name) => {
    const { breach, heights, plan } = await run(name);
    expect(breach).toBeUndefined();
    expect(heights).toBeGreaterThanOrEqual(plan.heights);
  },
);

test.each([1, 2, 3])(
  "twins with half of the power fork across a partition (seed %i)",
  async (seed) => {
    expect((await run("fork", seed)).breach).toMatchObject({ property: "agreement" });
  },
);

test("the same twins, with a quarter of the power, do not", async () => {
  const plan = SCENARIOS.get("twins").plan(1);
  const isolated = ["v0", "v3a"].map((name) => plan.nodes.findIndex((node) => node.name === name));
  expect((await simulate({ ...plan, isolated })).breach).toBeUndefined();
});

test.each([
  ["block-sync", "block sync"],
  ["state-sync", "state sync"],
])("%s really syncs and prunes", async (name, feature) => {
  expect((await run(name)).features).toEqual(expect.arrayContaining([feature, "pruning"]));
});

test("an equivocator is convicted on the chain", async () => {
  expect((await run("equivocate-votes")).evidence).toBeGreaterThan(0);
});

test("one seed gives one trace, and another seed another", async () => {
  const [first, again, other] = [
    await run("sentries"),
    await run("sentries"),
    await run("sentries", 2),
  ];
  expect(again.traceHash).toBe(first.traceHash);
  expect(other.traceHash).not.toBe(first.traceHash);
  expect(first.moments.some(({ kind }) => kind === "crash")).toBe(true);
});
