import { signCommit, testBlockId, testKeys, testValidators } from "@quorate/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  formatTime,
  medianTime,
  parseTime,
  timeFromProto,
  timeToProto,
  ZERO_TIME,
} from "../src/index.ts";
import { refusal } from "./sample.ts";

test.each([
  ["2024-05-01T12:00:00.123456789Z", "2024-05-01T12:00:00.123456789Z"],
  ["2024-05-01T12:00:00.120Z", "2024-05-01T12:00:00.12Z"],
  ["2024-05-01T12:00:10.000Z", "2024-05-01T12:00:10Z"],
  ["2024-05-01T00:00:00+05:30", "2024-04-30T18:30:00Z"],
  ["2024-02-28T23:00:00-01:00", "2024-02-29T00:00:00Z"],
  ["1969-12-31T23:59:59.000000001Z", "1969-12-31T23:59:59.000000001Z"],
])("%s is written %s", (text, written) => {
  expect(formatTime(parseTime(text))).toBe(written);
});

test.each([
  "",
  "2024-05-01",
  "2024-05-01T12:00:00",
  "2023-02-29T12:00:00Z",
  "2024-05-01T24:00:00Z",
  "2024-05-01T12:00:00.1234567891Z",
  "0000-12-31T23:59:59Z",
])("%j is no time", (text) => {
  expect(refusal(() => parseTime(text))).toMatch(/expected a time|outside the years/);
});

test("every time from the year 1 to 9999 survives text and protobuf", () => {
  const max = parseTime("9999-12-31T23:59:59.999999999Z");
  fc.assert(
    fc.property(fc.bigInt({ min: ZERO_TIME, max }), (time) => {
      expect(parseTime(formatTime(time))).toBe(time);
      expect(timeFromProto(timeToProto(time))).toBe(time);
    }),
    { seed: 1 },
  );
});

test.each([
  ["is the middle of three", [10, 10, 10], [3, 1, 2], {}, 2],
  ["is the earliest of three of power 1", [1, 1, 1], [3, 1, 2], {}, 1],
  ["is the earlier middle of four", [10, 10, 10, 10], [4, 3, 2, 1], {}, 2],
  ["follows power", [40, 10, 10, 10], [9, 1, 2, 3], {}, 9],
  ["ignores a light validator's early clock", [10, 10, 10, 1], [5, 5, 6, -1e9], {}, 5],
  ["ignores a light validator's late clock", [10, 10, 10, 1], [5, 5, 6, 1e18], {}, 5],
  ["leaves the absent out", [10, 10, 10, 10], [1, 2, 3, 4], { absent: [0] }, 3],
  ["counts nil precommits", [10, 10, 10, 10], [1, 2, 3, 4], { nil: [0] }, 2],
])("the median time %s", (_, powers, times, turnout, median) => {
  const keys = testKeys(powers.length);
  const validators = testValidators(keys, powers.map(BigInt));
  const content = { height: 1, blockId: testBlockId("a"), timestamp: (i) => BigInt(times[i]) };
  const commit = signCommit("test-chain", keys, validators, { ...content, ...turnout });
  expect(medianTime(commit, validators)).toBe(BigInt(median));
});
