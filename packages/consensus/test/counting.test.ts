import { expect, test } from "vitest";
import { block, node, precommits, prevotes, start } from "./script.ts";

const HUGE = 9007199254740993n;

test.each([
  ["exactly two thirds", [1n, 1n, 1n], [0, 1], false],
  ["just over two thirds", [201n, 100n], [0], true],
  ["most validators, with little power", [1n, 1n, 1n, 10n], [0, 1, 2], false],
  ["exactly two thirds of a power that a double cannot hold", [2n * HUGE, HUGE], [0], false],
  ["one more than that", [2n * HUGE + 1n, HUGE], [0], true],
  ["one validator, three times", [1n, 1n, 1n, 1n], [1, 1, 1], false],
])("a quorum of %s", (_, powers, voters, decides) => {
  const { feed } = node({ powers });
  const effects = feed([...block("A"), ...precommits(0, "A", ...voters)]);
  expect(effects).toEqual(decides ? ["decide A in 0"] : []);
});

test("exactly a third of the power skips no round", () => {
  const { core, feed } = node({ powers: [1n, 1n, 1n] });
  feed([...start, ...prevotes(4, null, 1)]);
  expect(core.state.round).toBe(0);
});

test("an equivocator is reported, and its second vote can complete a quorum", () => {
  const { feed } = node();
  feed([...block("A"), ...precommits(0, "B", 3), ...precommits(0, "A", 1, 2)]);
  expect(feed(precommits(0, "A", 3))).toEqual(["conflict of 3", "decide A in 0"]);
});

test("an equivocator counts once towards a quorum for anything", () => {
  const { feed } = node();
  feed([...start, ...precommits(0, null, 1), ...precommits(0, "A", 3)]);
  expect(feed(precommits(0, "B", 3))).toEqual(["conflict of 3"]);
});
