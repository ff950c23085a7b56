import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonExcess } from "../src/index.ts";

const depthOf = (value) =>
  typeof value === "object" && value ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;

test.each([
  ["[[1]]", undefined],
  ["[[[1]]]", "more than 2 levels of nesting"],
  ["[1,2,3]", undefined],
  ["[1,2,3,4]", "more than 3 values"],
  ['["[[[,,,\\"[[["]', undefined],
  ['["\\\\",[[1]]]', "more than 2 levels of nesting"],
  ['["[[[', undefined],
])("%s exceeds: %s", (text, excess) => {
  expect(jsonExcess(text, { maxDepth: 2, maxValues: 3 })).toBe(excess);
});

test("the depth of any JSON is judged exactly", () => {
  fc.assert(
    fc.property(fc.jsonValue(), fc.nat(3), (value, maxDepth) => {
      const excess = jsonExcess(JSON.stringify(value), { maxDepth, maxValues: Infinity });
      expect(excess !== undefined).toBe(depthOf(value) > maxDepth);
    }),
    { seed: 1, numRuns: 500 },
  );
});
