import { expect, test } from "vitest";
import { huntInFamily } from "../src/family.ts";

const FAULTS = [
  ["the lock ignored", "lock-obeyed", "phases", "lockAllows(baker, proposal) &&", ""],
  ["the lock lost at restart", "lock-kept", "baker", "= { step, lock,", "= { step, lock: null,"],
  [
    "a phase begun again",
    "one-vote",
    "phases",
    "<= baker.instance.step",
    "=== baker.instance.step",
  ],
  ["old rounds kept", "buffer-bound", "phases", "baker.buffer.dropBefore(position.round);", ""],
  ["a payload not checked", "validity", "phases", "baker.seat.isValid(proposal.payload)", "true"],
];

test.for(FAULTS)("random runs of tenderbake catch %s", { timeout: 600_000 }, async (fault) => {
  const [, property, name, find, put] = fault;
  const file = `protocols/src/tenderbake/${name}.ts`;
  expect((await huntInFamily("tenderbake", [{ file, find, put }]))?.property).toBe(property);
});
