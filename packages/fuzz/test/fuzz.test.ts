import { beforeAll, expect, test } from "vitest";
import { supervise } from "../src/supervise.ts";
import { TARGETS } from "../src/targets/index.ts";

/** A fifth of a second for each target, and enough runs for the slow ones to accept something. */
const runsOf = ({ runsPerSecond }) => Math.max(Math.ceil(runsPerSecond / 5), 3);

const results = new Map();
let fault: unknown;

beforeAll(async () => {
  const module = new URL("../src/targets/index.ts", import.meta.url).href;
  const runs = Object.entries(TARGETS).map(([name, target]) => [name, runsOf(target)]);
  const job = { module, firstSeed: 1, runs: Object.fromEntries(runs) };
  fault = await supervise(job, (result) => results.set(result.target, result));
}, 240_000);

test("a short run of every target finds no fault", () => {
  expect(fault).toBeUndefined();
});

test.each(Object.keys(TARGETS))("%s accepts some mutated inputs, and refuses others", (name) => {
  expect(results.get(name).accepted).toBeGreaterThan(0);
  expect(results.get(name).refused).toBeGreaterThan(0);
});
