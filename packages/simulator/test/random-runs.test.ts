import { RULE_LINES } from "@quorate/consensus";
import { expect, test } from "vitest";
import { SCENARIOS, simulate } from "../src/index.ts";
import { LIES, MISHAPS } from "../src/plan.ts";

const random = SCENARIOS.get("random");
const BATCH = 25;
const seeds = Array.from({ length: 300 }, (_, index) => index + 1);
const batches = seeds.filter((seed) => seed % BATCH === 1);

test.each(batches)(
  "random runs from seed %i break nothing",
  { timeout: 600_000 },
  async (first) => {
    for (let seed = first; seed < first + BATCH; seed++) {
      const { breach, heights } = await simulate(random.plan(seed));
      expect({ seed, breach }).toEqual({ seed, breach: undefined });
      expect(heights).toBeGreaterThan(0);
    }
  },
);

// Every seed that has ever failed.
test.each([1267, 1317, 5182, 6555, 7677])(
  "on slow links, blocks do not outgrow the timeouts (seed %i)",
  async (seed) => {
    expect((await simulate(random.plan(seed))).breach).toBeUndefined();
  },
);

test("the random seeds hold every lie, mishap, size and kind of sync, with and without pruning", () => {
  const plans = seeds.map(random.plan);
  const lies = plans.flatMap(({ nodes }) => nodes.flatMap((node) => node.lies));
  // A silent validator has no node.
  expect(new Set([...lies, "silent"])).toEqual(new Set(LIES));
  expect(new Set(plans.flatMap(({ mishaps }) => mishaps))).toEqual(new Set(MISHAPS));
  const ways = plans.map(({ latecomer, pruning }) => `${latecomer?.via}/${pruning}`);
  expect(new Set(ways).size).toBe(6);
  const sizes = plans.map(({ powers }) => powers.filter((power) => power > 0n).length);
  expect(new Set(sizes)).toEqual(new Set([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]));
});

test("the random seeds together reach every rule of Algorithm 1", {
  timeout: 600_000,
}, async () => {
  const reached = new Set();
  for (const seed of seeds) {
    if (reached.size === RULE_LINES.length) break;
    const { rules } = await simulate(random.plan(seed));
    for (const [line, count] of rules) if (count > 0) reached.add(line);
  }
  expect(reached).toEqual(new Set(RULE_LINES));
});
