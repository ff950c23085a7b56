import { expect, test } from "vitest";
import { huntInFamily } from "../src/family.ts";

test.for([
  [
    "a quorum that never shrinks",
    "counter",
    "this.quorum - proven.size",
    "this.quorum",
    "progress",
  ],
  ["a merge that mints", "coins", "this.deposit -= totalOf(missing);", "", "conservation"],
  [
    "a commit whose signatures go unchecked",
    "verifier",
    "this.seat.verify(signer, text, signature)",
    "true",
    "validity",
  ],
])("zlb: random runs catch %s", { timeout: 600_000 }, async ([, file, find, put, property]) => {
  const fault = { file: `protocols/src/zlb/${file}.ts`, find, put };
  expect(await huntInFamily("zlb", [fault])).toMatchObject({ property });
});
