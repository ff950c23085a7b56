// The expected values are what CometBFT v0.38.25 gives for the same inputs.
import { NO_BYTES, toHex, utf8 } from "@quorate/crypto";
import { signVote, testBlockId, testKeys, testValidators } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import * as types from "../src/index.ts";
import { ODD_POWER, refusal, sampleChain, TIME } from "./sample.ts";

const content = { height: 7, round: 2, blockId: testBlockId("a"), timestamp: TIME };
const POSITION = "110700000000000000190200000000000000";
const BLOCK_ID =
  "480A20CA978112CA1BBDCAFAC231B39A23DC4DA786EFF8147C4E72B9807785AFEE48BB" +
  "122408011220A044EE11BA5B2DDFDB0B74D2F4A3CB0C93B7131B08CB9A5393A8A5B7212D08A1";
const TIMESTAMP = "0B08C0DDC8B10610959AEF3A";
const CHAIN_ID = "0A746573742D636861696E";

describe("sign bytes", () => {
  test.each([
    [-1, `82010820${POSITION}20FFFFFFFFFFFFFFFFFF01`],
    [1, `790820${POSITION}2001`],
  ])("of a proposal with valid round %i", (validRound, start) => {
    expect(toHex(types.proposalSignBytes("test-chain", { ...content, validRound }))).toBe(
      `${start}2A${BLOCK_ID}32${TIMESTAMP}3A${CHAIN_ID}`,
    );
  });

  test("of a precommit and of its extension", () => {
    const vote = { ...content, type: "precommit", extension: utf8("price") };
    expect(toHex(types.voteSignBytes("test-chain", vote))).toBe(
      `770802${POSITION}22${BLOCK_ID}2A${TIMESTAMP}32${CHAIN_ID}`,
    );
    expect(toHex(types.extensionSignBytes("test-chain", vote))).toBe(
      `250A057072696365${POSITION}22${CHAIN_ID}`,
    );
  });
});

test("the hash of evidence", () => {
  const [keys, validators] = [testKeys(4), testValidators(testKeys(4))];
  const [first, second] = [content.blockId, undefined].map((blockId) =>
    signVote("test-chain", keys[0], validators, { ...content, type: "precommit", blockId }),
  );
  const evidence = types.duplicateVoteEvidence(first, second, { validators, blockTime: TIME });
  expect(toHex(types.evidenceHash(evidence))).toBe(
    "BDBC99251972A5AF4DAE6C8EEA3947FE6C6D1D91CDA85B1E33BE2F3E8B1ED308",
  );
});

test("the hash of parameters", () => {
  const params = { ...types.DEFAULT_PARAMS, block: { maxBytes: -1, maxGas: ODD_POWER } };
  expect(toHex(types.paramsHash(params))).toBe(
    "BD93BEEC1BD58E8B07AE48A532A5A552E73625775AF253849AC46EA34432688A",
  );
});

test("the room for transactions", () => {
  const unlimited = { ...types.DEFAULT_PARAMS, block: { maxBytes: -1, maxGas: -1n } };
  expect(types.maxDataBytes(types.DEFAULT_PARAMS, 4)).toBe(22_018_921);
  expect(types.maxDataBytes(unlimited, 150, 500)).toBe(104_839_719);
  const sizes = [0, 127, 128, 16_383, 16_384].map((n) => types.txBytesInBlock(new Uint8Array(n)));
  expect(sizes).toEqual([2, 129, 131, 16_386, 16_388]);
});

describe("the results hash", () => {
  const HASH = "B60C72557C2D66E3A220F8BDB96E7A6AB272266BF0A696630111E376F160BD28";
  const blank = { code: 0, data: NO_BYTES, gasWanted: 0n, gasUsed: 0n };
  const failed = { code: 3, data: utf8("out"), gasWanted: 10n, gasUsed: 7n };
  const hashWith = (change) =>
    toHex(types.resultsHash([blank, failed].map((result) => ({ ...result, ...change }))));

  test("ignores logs and events", () => {
    const events = [{ type: "app", attributes: [] }];
    expect(hashWith({})).toBe(HASH);
    expect(hashWith({ log: "l", info: "i", codespace: "c", events })).toBe(HASH);
  });

  test.each([{ code: 1 }, { data: utf8("x") }, { gasWanted: 1n }, { gasUsed: 1n }])(
    "covers %o",
    (change) => {
      expect(hashWith(change)).not.toBe(HASH);
      expect(types.resultsHash([{ ...blank, ...change }])).not.toEqual(types.resultsHash([blank]));
    },
  );
});

test("a header's hashes cover the whole body", () => {
  const { block } = sampleChain();
  const problemWith = (change) => refusal(() => types.checkBlockBody({ ...block, ...change }));
  expect(problemWith({})).toBeUndefined();
  expect(problemWith({ txs: block.txs.toReversed() })).toBe("wrong data hash");
  expect(problemWith({ evidence: [] })).toBe("wrong evidence hash");
  expect(problemWith({ lastCommit: types.EMPTY_COMMIT })).toBe("wrong last commit hash");
});
