import { utf8 } from "@quorate/crypto";
import { signVote, testBlockId, testKeys, testValidators } from "@quorate/testkit";
import { expect, test } from "vitest";
import * as types from "../src/index.ts";
import { changed, refusal, TIME } from "./sample.ts";

const keys = testKeys(4);
const validators = testValidators(keys);
const scene = { chainId: "test-chain", validators, blockTime: TIME };
const content = { type: "precommit", height: 7, round: 2, timestamp: TIME + 5n };
const vote = (change, key = keys[0]) =>
  signVote(scene.chainId, key, validators, { ...content, blockId: testBlockId("a"), ...change });
const nilVote = vote({ blockId: undefined });
const evidence = types.duplicateVoteEvidence(vote({}), nilVote, scene);

test("every node builds the same evidence, whatever the votes' order and extensions", () => {
  const extended = vote({ extension: utf8("price") });
  expect(types.duplicateVoteEvidence(nilVote, extended, scene)).toEqual(evidence);
  expect(evidence).toMatchObject({ timestamp: TIME, totalPower: 40n, validatorPower: 10n });
  expect(refusal(() => types.verifyDuplicateVote(evidence, scene))).toBeUndefined();
});

test.each([
  ["two heights", { voteB: vote({ height: 8 }) }, "differ in height, round or type"],
  ["two rounds", { voteB: vote({ round: 3 }) }, "differ in height, round or type"],
  ["two steps", { voteB: vote({ type: "prevote" }) }, "differ in height, round or type"],
  ["two signers", { voteB: vote({}, keys[1]) }, "two signers"],
  ["one block", { voteA: vote({ timestamp: TIME }) }, "for the same block"],
  ["its votes swapped", { voteA: vote({}), voteB: nilVote }, "not in order"],
  ["a forged first vote", { voteA: { ...nilVote, timestamp: TIME } }, "wrong signature"],
  ["a forged second vote", { voteB: { ...vote({}), timestamp: TIME } }, "wrong signature"],
  ["a wrong power", { validatorPower: 11n }, "wrong validator power"],
  ["a wrong total", { totalPower: 41n }, "wrong total power"],
  ["a wrong time", { timestamp: TIME + 1n }, "not dated by the block"],
])("evidence with %s is refused", (_, change, problem) => {
  expect(refusal(() => types.verifyDuplicateVote({ ...evidence, ...change }, scene))).toContain(
    problem,
  );
});

test.each([
  ["on another chain", { chainId: "other-chain" }, "wrong signature"],
  ["against a stranger", { validators: testValidators(keys.slice(1)) }, "was no validator"],
])("evidence %s is refused", (_, change, problem) => {
  expect(refusal(() => types.verifyDuplicateVote(evidence, { ...scene, ...change }))).toContain(
    problem,
  );
});

test.each([
  ["voteB.validatorIndex", 9],
  ["voteB.extensionSignature", utf8("x")],
])("a changed %s gives another hash for the same offence, and is not canonical", (path, value) => {
  const twin = changed(evidence, path, value);
  expect(types.evidenceHash(twin)).not.toEqual(types.evidenceHash(evidence));
  expect(types.offenceOf(twin)).toBe(types.offenceOf(evidence));
  expect(types.isCanonicalDuplicateVote(evidence, validators)).toBe(true);
  expect(types.isCanonicalDuplicateVote(twin, validators)).toBe(false);
});

test.each([
  [0, 0n, false],
  [1, 0n, false],
  [0, 1n, false],
  [1, 1n, true],
])("evidence %i blocks and %s ns past the limits has expired: %s", (blocks, nanos, isExpired) => {
  const time = TIME + types.DEFAULT_PARAMS.evidence.maxAgeDuration + nanos;
  const latest = { height: 7 + 100_000 + blocks, time };
  expect(types.isEvidenceExpired(evidence, types.DEFAULT_PARAMS, latest)).toBe(isExpired);
});
