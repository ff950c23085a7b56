import { signCommit, testBlockId, testKeys, testValidators } from "@quorate/testkit";
import { expect, test } from "vitest";
import { ABSENT_SIG, BlockIdFlag, commitSigOf, verifyCommit, votesOf } from "../src/index.ts";
import { changed, refusal, TIME } from "./sample.ts";

const keys = [...testKeys(5), ...testKeys(1, "secp256k1")];
const validators = testValidators(keys);
const expected = { chainId: "test-chain", height: 7, blockId: testBlockId("a"), validators };
const signed = (change, chainId = "test-chain") =>
  signCommit(chainId, keys, validators, { ...expected, timestamp: TIME, ...change });
const full = signed({});
const { signatures } = full;

test.each([{}, { absent: [0] }, { nil: [5], round: 3 }])("a quorum verifies: %j", (turnout) => {
  expect(refusal(() => verifyCommit(signed(turnout), expected))).toBeUndefined();
});

test.each([
  ["exactly two thirds", signed({ absent: [0, 1] }), "has 40 of 60 voting power"],
  ["nil votes in its quorum", signed({ absent: [0], nil: [1] }), "has 40 of 60 voting power"],
  ["another height", signed({ height: 8 }), "is for height 8, expected 7"],
  ["another block", signed({ blockId: testBlockId("b") }), "for another block"],
  [
    "other parts",
    signed({ blockId: changed(expected.blockId, "parts.total", 2) }),
    "another block",
  ],
  ["another chain's votes", signed({}, "other-chain"), "slot 0 has a wrong signature"],
  ["a changed round", { ...full, round: 1 }, "slot 0 has a wrong signature"],
  ["a changed time past the quorum", changed(full, "signatures.5.timestamp", TIME + 1n), "slot 5"],
  ["a forged nil vote", changed(full, "signatures.5.flag", BlockIdFlag.NIL), "slot 5 has a wrong"],
  ["one signer twice", changed(full, "signatures.1", signatures[0]), "slot 1 is signed as"],
  ["a slot too few", { ...full, signatures: signatures.slice(0, 5) }, "5 slots for 6"],
  ["a slot too many", { ...full, signatures: [...signatures, ABSENT_SIG] }, "7 slots for 6"],
])("a commit with %s is refused", (_, commit, problem) => {
  expect(refusal(() => verifyCommit(commit, expected))).toContain(problem);
});

test("a precommit for another block leaves its slot absent", () => {
  const [precommit] = votesOf(full);
  expect(commitSigOf(precommit, full.blockId)).toEqual(signatures[0]);
  expect(commitSigOf(precommit, testBlockId("b"))).toEqual(ABSENT_SIG);
});
