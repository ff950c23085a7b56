import { toHex } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import { forgeBlock, keyOf, TestChain, testKeys, testValidators } from "@quorate/testkit";
import { expect, test } from "vitest";
import * as types from "../src/index.ts";

const chain = new TestChain({ powers: [10n, 20n, 20n, 10n] })
  .addBlocks(4)
  .addBlocks(3, { absent: [3] });
const members = chain.validatorsAt(1).validators;
const keysOf = (...slots) => slots.map((slot) => keyOf(chain.keys, members[slot].address));
const [stranger] = testKeys(5).slice(4);
const [common, rival] = [chain.at(2), chain.at(5)];

function lunatic(slots, header = {}) {
  const keys = [...keysOf(...slots), stranger];
  return forgeBlock(rival, keys, { validators: testValidators(keys), header });
}

function verify(evidence, latest = chain.height) {
  const { header, validators } = chain.at(evidence.commonHeight);
  const scene = { chainId: chain.chainId, validators, blockTime: header.time };
  types.verifyAttack(evidence, scene, chain.at(types.rivalHeight(evidence, latest)));
}

const against = (block, real = rival) => types.attackEvidence(block, real, common);
const equivocation = against(forgeBlock(rival, keysOf(0, 1, 3)));
const madness = against(lunatic([3, 0]));

// biome-ignore format: a table
test.each([
  ["a lunatic attack names its signers of the common set", madness, "lunatic", 2, [0, 3]],
  ["equivocation names those who signed both blocks", equivocation, "equivocation", 5, [0, 1]],
  ["amnesia names nobody", against(forgeBlock(rival, keysOf(0, 1, 2), { round: 1 })), "amnesia", 5, []],
  ["a false app hash is lunatic", against(forgeBlock(rival, keysOf(0, 1, 3), { header: { appHash: Uint8Array.of(1) } })), "lunatic", 2, [0, 1, 3]],
  ["a height to come, with a time that is past, is lunatic", against(forgeBlock(rival, keysOf(0, 1, 3), { header: { height: 99 } })), "lunatic", 2, [0, 1, 3]],
])("%s", (_, evidence, kind, commonHeight, guilty) => {
  expect(types.attackKind(evidence.conflicting, rival)).toBe(kind);
  expect(evidence.commonHeight).toBe(commonHeight);
  expect(evidence.guilty.map(({ address }) => toHex(address))).toEqual(guilty.map((slot) => toHex(members[slot].address)));
  const encode = (piece) => pb.Evidence.encode(types.evidenceToProto(piece)).finish();
  const json = JSON.parse(JSON.stringify(types.evidenceToJson(evidence)));
  const copies = [types.evidenceFromProto(pb.Evidence.decode(encode(evidence))), types.fromJson(types.evidenceSchema, json, "")];
  for (const copy of copies) {
    expect(toHex(encode(copy))).toBe(toHex(encode(evidence)));
    verify(copy);
  }
});

function withSlot(evidence, address, change) {
  const { commit } = evidence.conflicting;
  const signatures = commit.signatures.map((sig) =>
    toHex(sig.validatorAddress) === toHex(address) ? { ...sig, ...change } : sig,
  );
  return {
    ...evidence,
    conflicting: { ...evidence.conflicting, commit: { ...commit, signatures } },
  };
}

const outsider = testValidators([stranger]).validators[0].address;
const later = chain.at(7).header.time;

// biome-ignore format: a table
test.each([
  ["the chain's own block", against(rival), "the chain's own"],
  ["the chain's own next block", against(chain.at(7), chain.at(6)), "block 8 is not committed yet"],
  ["a height and a time to come", against(lunatic([0, 1], { height: 99, time: later })), "block 100 is not committed yet"],
  ["exactly a third of the power", against(lunatic([0])), "no more than a third"],
  ["an innocent added", { ...equivocation, guilty: members.slice(0, 3) }, "exactly the 2 guilty"],
  ["an innocent in place of the guilty", { ...madness, guilty: [members[1], members[3]] }, "exactly the 2 guilty"],
  ["a culprit left out", { ...madness, guilty: [members[0]] }, "exactly the 2 guilty"],
  ["a wrong power", { ...madness, guilty: [members[0], { ...members[3], power: 9n }] }, "exactly the 2 guilty"],
  ["a wrong total", { ...madness, totalPower: 61n }, "wrong total power"],
  ["a wrong time", { ...madness, timestamp: later }, "not dated by the block"],
  ["a lunatic's block as its own common one", { ...madness, commonHeight: 5, timestamp: rival.header.time }, "needs a common height below"],
  ["a culprit's signature forged", withSlot(madness, members[3].address, { timestamp: 1n }), "wrong signature"],
  ["a stranger's signature forged", withSlot(madness, outsider, { timestamp: 1n }), "wrong signature"],
  ["no quorum", against(forgeBlock(rival, keysOf(0, 1))), "more than two thirds"],
  ["signatures for another chain", against(lunatic([0, 1], { chainId: "other" })), "wrong signature"],
])("evidence with %s is refused", (_, evidence, problem) => {
  expect(() => verify(evidence)).toThrow(problem);
});

test("evidence waits for the block that holds its rival's commit", () => {
  expect(() => verify(equivocation, 5)).toThrow("block 6 is not committed yet");
  verify(equivocation, 6);
});

// biome-ignore format: a table
test.each([
  ["a culprit with another's key", (value) => { value.guilty[0].pubKey = value.guilty[1].pubKey; }, "key of another address"],
  ["validators out of order", (value) => value.conflictingBlock.validatorSet.validators.reverse(), "not in order"],
  ["other validators", (value) => { value.conflictingBlock.validatorSet.validators[0].power++; }, "other validators"],
  ["another header", (value) => { value.conflictingBlock.signedHeader.header.chainId = "x"; }, "for another header"],
  ["a common height above the block", (value) => { value.commonHeight = 6; }, "common height 6"],
  ["no block", (value) => { value.conflictingBlock = undefined; }, "conflicting block is missing"],
])("evidence with %s cannot be read", (_, change, problem) => {
  const proto = types.evidenceToProto(madness);
  change(proto.sum.value);
  expect(() => types.evidenceFromProto(proto)).toThrow(problem);
});

test("one header is one offence, from whichever common height", () => {
  const again = types.attackEvidence(madness.conflicting, rival, chain.at(3));
  expect(types.evidenceHash(again)).not.toEqual(types.evidenceHash(madness));
  expect(types.offenceOf(again)).toBe(types.offenceOf(madness));
});
