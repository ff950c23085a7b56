import { expect, test } from "vitest";
import { huntInFamily } from "../src/family.ts";
import { plantIn } from "../src/plant.ts";

const edit = (name, find, put) => ({
  file: `protocols/src/tenderbake-accountable/${name}.ts`,
  find,
  put,
});

test("random runs catch a vote counted without the quorum that it cites", {
  timeout: 600_000,
}, async () => {
  const unchecked = edit(
    "bundle",
    "return groundsOf(votes).every((key) => this.#held.has(key));",
    "return votes.signatures.length === 1 || groundsOf(votes).every((key) => this.#held.has(key));",
  );
  expect((await huntInFamily("tenderbake-accountable", [unchecked]))?.property).toBe(
    "decision-justified",
  );
});

test.for([
  ["a freed baker that cites nothing", edit("bundle", "cited?.round ?? 0", "0")],
  ["a detector that takes the last quorum", edit("detector", "round < lowest", "round > lowest")],
])("fork-amnesia catches %s", { timeout: 600_000 }, async ([, fault]) => {
  const { PROTOCOLS, play } = await plantIn("arena", [fault]);
  const entrant = PROTOCOLS.get("tenderbake-accountable");
  const { stage } = entrant.scenarios["fork-amnesia"];
  const runs = await Promise.all(
    Array.from({ length: 30 }, (_, at) => play(entrant, stage, at + 1)),
  );
  expect(runs.map(({ breach }) => breach?.property)).toContain("accuracy");
});
