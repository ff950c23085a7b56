import { expect, test } from "vitest";
import { CALM } from "../src/conditions.ts";
import { play } from "../src/index.ts";
import { silence } from "../src/lies/common.ts";
import { summaryAsJson, summaryAsText, Tally } from "../src/report/index.ts";
import { metronome } from "./support/metronome.ts";

const address = (node) => String(node).padStart(40, "0");

/** Nodes 2 to 5 of six are faulty. If `splits`, each of the other two outputs its own payload. */
async function run({ splits, forks, accused }) {
  const entrant = { ...metronome(), lies: { silence } };
  if (splits) {
    entrant.create = (seat) => {
      const payload = seat.payload();
      const effect = { kind: "output", keep: 0, entries: [{ id: payload, payload }] };
      return { buffered: 0, handle: () => [effect] };
    };
  }
  const faulty = { 2: "silence", 3: "silence", 4: "silence", 5: "silence" };
  const watcher = accused && { accused: () => accused };
  const staging = { conditions: { ...CALM, validators: 6, faulty }, forks, watcher };
  const outcome = await play(entrant, () => staging, 1);
  const tally = new Tally({ protocol: "metronome", entrant, about: "", replayOf: String });
  tally.add({ seed: 1, outcome });
  return { outcome, json: JSON.parse(summaryAsJson(tally)), text: summaryAsText(tally, 1) };
}

test("a planned fork is no violation, and the result names the faulty and the accused", async () => {
  const { json, text } = await run({ splits: true, forks: true, accused: [5, 2, 3, 2] });
  expect(json).toMatchObject({ violations: [], finality: { seen: "unsettled" } });
  expect(json.byzantine).toEqual([2, 3, 4, 5].map(address));
  expect(json.accused).toEqual([2, 3, 5].map(address));
  expect(text).toContain("Accused     nodes 2, 3, 5 (seed 1); 1 run accused someone");
});

test.each([
  ["agreement", { splits: true, accused: [2, 3, 4] }],
  ["accuracy", { splits: true, forks: true, accused: [1, 2, 3] }],
  ["accuracy", { accused: [0] }],
  ["completeness", { splits: true, forks: true, accused: [2, 3] }],
  ["completeness", { splits: true, forks: true }],
  ["fork", { forks: true, accused: [2, 3, 4] }],
])("%s is broken by %j", async (property, story) => {
  expect((await run(story)).outcome.breach.property).toBe(property);
});

test("a protocol that never accuses reports neither list", async () => {
  expect((await run({})).json).not.toHaveProperty("accused");
  expect((await run({ accused: [] })).json).toMatchObject({ violations: [], accused: [] });
});
