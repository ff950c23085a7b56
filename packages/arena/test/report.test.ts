import { expect, test } from "vitest";
import { CALM } from "../src/conditions.ts";
import { summaryAsJson, summaryAsText, Tally } from "../src/report/index.ts";
import { metronome } from "./support/metronome.ts";

const QUIET = { conditions: CALM, heights: 5, outputs: new Map(), deepestRevocation: 0 };
const breach = (property) => ({ breach: { property, detail: "why", atMs: 7 } });
const revoked = (depth, atMs) => ({ deepestRevocation: depth, lastRevocationAtMs: atMs });

function tallyOf(outcomes, breaks?) {
  const trial = { protocol: "metronome", entrant: metronome(), about: "a story", breaks };
  const tally = new Tally({ ...trial, replayOf: (seed) => `replay ${seed}` });
  for (const [at, outcome] of outcomes.entries()) {
    tally.add({ seed: at + 1, outcome: { ...QUIET, ...outcome } });
  }
  return { tally, json: JSON.parse(summaryAsJson(tally)), text: summaryAsText(tally, 1) };
}

test("a run fails unless it breaks just what its scenario sets out to", () => {
  const { tally, json, text } = tallyOf([breach("agreement"), breach("progress"), {}], "agreement");
  expect(tally.failures).toBe(2);
  expect(json.violations.map(({ replay }) => replay)).toEqual(["replay 1", "replay 2"]);
  expect(json.missedViolations).toEqual([{ seed: 3, replay: "replay 3" }]);
  expect(text).toContain(
    "1 unexpected violation; 1 run without the planned violation; 1 of agreement, as planned",
  );
});

test.each([
  ["immediate", [{}, breach("progress")], 0, null],
  ["eventual", [revoked(4, 100), revoked(2, 900), {}], 4, 900],
  ["unsettled", [{ ...revoked(1, 7), ...breach("agreement") }, {}], 1, 7],
])("finality is seen as %s", (seen, outcomes, deepestRevocation, lastRevocationAtMs) => {
  const expected = { promised: "immediate", seen, deepestRevocation, lastRevocationAtMs };
  expect(tallyOf(outcomes).json.finality).toEqual(expected);
});

test("a broken assumption is named once, however many runs break it", () => {
  const lossy = { conditions: { ...CALM, stableAtMs: 100, loss: 0.5 } };
  const { text } = tallyOf([{}, lossy, lossy]);
  expect(text.match(/^Outside .*/gm)).toEqual([
    "Outside     its assumptions: every message between correct nodes arrives, but some are lost",
  ]);
});
