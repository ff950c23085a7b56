// The planted faults make most checkers fire on real runs. These are the rest.
import { expect, test } from "vitest";
import { ChainChecker } from "../src/check/chain.ts";
import { Conduct } from "../src/check/conduct.ts";
import { Knowledge } from "../src/check/knowledge.ts";
import { SCENARIOS } from "../src/index.ts";
import { validatorKey } from "../src/keys.ts";

const plan = SCENARIOS.get("forge").plan(1);
const HASH = Uint8Array.of(0xaa);

function chainChecker() {
  const broken = [];
  const checker = new ChainChecker(plan, new Set(), (property) => broken.push(property));
  const knowledge = new Knowledge(plan);
  function finalize(by, height, { seconds = BigInt(height), accused = [], appHash = HASH } = {}) {
    for (const validator of [0, 1, 2]) {
      knowledge.learn({ validator, kind: "precommit", height, round: 0, value: "AA" });
    }
    const misbehavior = accused.map((index) => ({ validator: validatorKey(index) }));
    checker.finalized(
      by,
      knowledge,
      { height, hash: HASH, time: { seconds }, misbehavior },
      appHash,
    );
  }
  finalize("v0", 1);
  return { broken, checker, finalize };
}

test.each([
  ["the next block", ["v0", 2], []],
  ["another application hash", ["v1", 1, { appHash: Uint8Array.of(1) }], ["application-hash"]],
  ["a time that stands still", ["v0", 2, { seconds: 1n }], ["block-time"]],
  ["evidence against the faulty validator", ["v0", 2, { accused: [3] }], []],
  ["evidence against a correct one", ["v0", 2, { accused: [1] }], ["fair-evidence"]],
])("the chain checker, shown %s", (_, block, expected) => {
  const { broken, finalize } = chainChecker();
  finalize(...block);
  expect(broken).toEqual(expected);
});

test("a height committed twice is reported", () => {
  const { broken, checker } = chainChecker();
  for (const height of [1, 2, 2]) checker.committed("v0", height);
  expect(broken).toEqual(["application-hash"]);
});

test("a vote may be repeated, but not changed", () => {
  const broken = [];
  const conduct = new Conduct(new Knowledge(plan), new Set(), (property) => broken.push(property));
  const vote = { validator: 0, kind: "prevote", height: 1, round: 0, value: "nil", validRound: -1 };
  for (const each of [vote, vote]) conduct.judge(each);
  expect(broken).toEqual([]);
  conduct.judge({ ...vote, value: "AA" });
  expect(broken[0]).toBe("single-signature");
});
