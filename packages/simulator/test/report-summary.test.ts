import { RULE_LINES } from "@quorate/consensus";
import { expect, test } from "vitest";
import { summaryAsJson, summaryAsText } from "../src/report/summary.ts";
import { MAX_LISTED, Tally } from "../src/report/tally.ts";
import { SCENARIOS } from "../src/scenarios.ts";

const FORK = { property: "agreement", detail: "two blocks", atMs: 1200 };
const STALL = { property: "progress", detail: "v1 is late", atMs: 9000 };

function run(seed, { scenario = "calm", rules = [], ...rest } = {}) {
  const plan = SCENARIOS.get(scenario).plan(seed);
  const reached = { rules: new Map(rules), features: new Set() };
  return { plan, heights: 5, ...reached, traceHash: `hash ${seed}`, ...rest };
}

function tallyOf(runs) {
  const tally = new Tally((seed) => `replay ${seed}`);
  for (const each of runs) tally.add(each);
  return tally;
}

const jsonOf = (runs) => JSON.parse(summaryAsJson(tallyOf(runs)));

test("a rule counts the runs that reached it apart from its total, and shows if none did", () => {
  const runs = [3, 0, 4].map((count, seed) => run(seed, { rules: [[49, count]] }));
  const never = Object.fromEntries(RULE_LINES.map((line) => [line, { runs: 0, total: 0 }]));
  expect(jsonOf(runs)).toEqual({
    runs: 3,
    heights: 15,
    violations: [],
    byzantine: [],
    accused: [],
    traceHash: expect.stringMatching(/^[0-9a-f]{64}$/),
    rules: { ...never, 49: { runs: 2, total: 7 } },
    features: expect.objectContaining({ pruning: 0 }),
  });
  const text = summaryAsText(tallyOf(runs), 2);
  expect(text).toMatch(/^ +49 +decide +2 +7$/m);
  expect(text.match(/never reached/g)).toHaveLength(RULE_LINES.length - 1);
  expect(text).toContain("15 simulated, 7.5 per second of CPU");
});

test("the trace hash depends on every run, and on their order", () => {
  const hashes = ["12", "21", "13", "32", "1"].map(
    (seeds) => jsonOf([...seeds].map((seed) => run(Number(seed)))).traceHash,
  );
  expect(new Set(hashes).size).toBe(hashes.length);
  expect(jsonOf([run(1), run(2)]).traceHash).toBe(hashes[0]);
});

test.each([
  ["calm", undefined, 0, "none"],
  ["calm", FORK, 1, "1 unexpected violation"],
  ["fork", FORK, 0, "1 fork, as planned"],
  ["fork", STALL, 1, "1 unexpected violation"],
  ["fork", undefined, 1, "1 run without the planned fork"],
])("%s, ending in %o, fails %i times", (scenario, breach, failures, verdict) => {
  const tally = tallyOf([run(7, { scenario, breach })]);
  const finding = { seed: 7, replay: "replay 7" };
  const { violations, missedForks } = JSON.parse(summaryAsJson(tally));
  const text = summaryAsText(tally, 1);
  expect(tally.failures).toBe(failures);
  expect(violations).toEqual(breach ? [{ ...finding, ...breach }] : []);
  expect(missedForks).toEqual(scenario === "fork" && !breach ? [finding] : undefined);
  expect(text.split("\n").at(-1)).toBe(`Violations  ${verdict}`);
  expect(text.includes("Replay: replay 7")).toBe(verdict !== "none");
});

test("the list of violations is bounded, and planned forks never hide an unexpected one", () => {
  const forks = Array.from({ length: MAX_LISTED + 3 }, (_, seed) =>
    run(seed, { scenario: "fork", breach: FORK }),
  );
  const runs = [...forks, run(5000, { scenario: "fork", breach: STALL })];
  const { violations, omittedViolations } = jsonOf(runs);
  expect(violations).toHaveLength(MAX_LISTED + 1);
  expect(violations.at(-1)).toMatchObject({ seed: 5000, property: "progress" });
  expect(omittedViolations).toBe(3);
  expect(summaryAsText(tallyOf(runs), 1)).toContain("and 3 more");
});

test("the share of the progress bound counts from the moment of stability", () => {
  const runs = [1100, 1500, 1200].map((endedAtMs, seed) =>
    run(seed, { stableAtMs: 1000, progressBoundMs: 2000, endedAtMs }),
  );
  expect(summaryAsText(tallyOf([run(9), ...runs]), 1)).toContain(
    "25.0% of the bound was used (seed 1)",
  );
});

test("the run to look at is the first with a violation, or else the last", () => {
  const broken = [run(1), run(2, { breach: STALL }), run(3, { breach: FORK }), run(4)];
  expect(tallyOf(broken).exhibit.plan.seed).toBe(2);
  expect(tallyOf([run(1), run(2)]).exhibit.plan.seed).toBe(2);
});
