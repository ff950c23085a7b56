import * as sound from "@quorate/simulator";
import { expect, test } from "vitest";
import { FAULTS, SCENARIO_OF } from "../src/faults.ts";
import { hunt } from "../src/hunt.ts";
import { applyEdits, plant } from "../src/plant.ts";

/** Where to start looking, which saves time. Any later seed will do too. */
const CAUGHT_BY = {
  "a quorum of exactly two thirds": 7,
  "the lock ignored": 12,
  "the lock given up for an older quorum": 12,
  "the lock lost at restart": 44,
  "a valid round believed without its prevotes": 9,
  "no round skipping": 2,
  "a vote counted twice": 4,
  "a signature not checked": 2,
  "timeouts that do not grow": 46,
  "an empty round left before its precommits": 4,
  "an equivocator's second vote dropped": 16,
  "a header's hashes not checked": 5,
  "evidence believed without its signatures": 317,
  "no limit on an equivocator's votes": 39,
  "a synced block not checked against its commit": 278,
  "a synced commit believed without its signatures": 12,
  "an interrupted vote not sent after a restart": 14,
  "a sentry that answers without its validator": 4,
  "an audit that intersects the two commits": 2,
};

// Each copy of the source has a logger of its own, which listens to this stream.
process.stderr.setMaxListeners(0);

test.each(Object.keys(FAULTS))("the simulator catches %s", { timeout: 900_000 }, async (name) => {
  const seeds = { first: CAUGHT_BY[name] ?? 1, count: 3000 };
  expect(await hunt(await plant(FAULTS[name]), sound, seeds, SCENARIO_OF[name])).toBeDefined();
});

test("a copy without a fault is not caught", async () => {
  expect(await hunt(await plant([]), sound, { first: 1, count: 2 })).toBeUndefined();
});

test("an edit that no longer fits the source is an error", () => {
  const stale = { file: "consensus/src/rules.ts", find: "no such text", put: "" };
  expect(() => applyEdits([stale])).toThrow("0 times, not once");
});
