import { NO_BYTES, toBase64, utf8 } from "@quorate/crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as types from "../src/index.ts";
import { changed, exported, refusal, sampleChain } from "./sample.ts";

const { block, header, blockId, validators, vote, nilVote, evidence, chain } = sampleChain();
const VALUES = {
  block,
  blockId,
  header,
  evidence,
  commit: block.lastCommit,
  signedHeader: { header, commit: block.lastCommit },
  vote: { ...vote, extension: utf8("price"), extensionSignature: vote.signature },
  validator: validators.validators[0],
  publicKey: validators.validators[4].publicKey,
  params: types.DEFAULT_PARAMS,
};
const jsonOf = (kind) => JSON.parse(JSON.stringify(exported(kind, "ToJson")(VALUES[kind])));
const decode = (kind, json) => types.fromJson(exported(kind, "Schema"), json, kind);

test.each(Object.keys(VALUES))("%s comes back from JSON unchanged", (kind) => {
  expect(decode(kind, jsonOf(kind))).toEqual(VALUES[kind]);
});

test("a power beyond 2^53 and a time with nine digits are written in full", () => {
  expect(jsonOf("validator").voting_power).toBe("9007199254740993");
  expect(jsonOf("header").time).toBe("2024-01-01T00:00:01.123456789Z");
  expect(types.headerHash(decode("header", jsonOf("header")))).toEqual(blockId.hash);
});

test("empty values are written as CometBFT writes them", () => {
  const ZERO_ID = '{"hash":"","parts":{"total":0,"hash":""}}';
  const { header: first, ...body } = types.blockToJson(chain.at(1).block);
  expect(JSON.stringify(jsonOf("commit").signatures[2])).toBe(
    '{"block_id_flag":1,"validator_address":"","timestamp":"0001-01-01T00:00:00Z","signature":null}',
  );
  expect(JSON.stringify(body)).toBe(
    `{"data":{"txs":[]},"evidence":{"evidence":[]},"last_commit":{"height":"0","round":0,"block_id":${ZERO_ID},"signatures":[]}}`,
  );
  expect(first.version).toEqual({ block: "11" });
  expect(types.voteToJson(nilVote)).toMatchObject({
    block_id: JSON.parse(ZERO_ID),
    extension: null,
  });
  expect(Object.keys(jsonOf("evidence").value).join()).toBe(
    "vote_a,vote_b,TotalVotingPower,ValidatorPower,Timestamp",
  );
});

describe("other implementations' spellings are read", () => {
  test.each([
    ["header", "last_block_id", null, { lastBlockId: types.ZERO_BLOCK_ID }],
    ["header", "data_hash", null, { dataHash: NO_BYTES }],
    ["header", "data_hash", jsonOf("header").data_hash.toLowerCase(), {}],
    ["header", "version.app", "0", {}],
    ["validator", "proposer_priority", undefined, { priority: 0n }],
    ["commit", "signatures.2.timestamp", "1970-01-01T00:00:00Z", {}],
    ["commit", "signatures.2.signature", "", {}],
    ["block", "data.txs", null, { txs: [] }],
  ])("%s with %s as %j", (kind, path, value, change) => {
    expect(decode(kind, changed(jsonOf(kind), path, value))).toEqual({
      ...VALUES[kind],
      ...change,
    });
  });

  test("part_set_header for parts", () => {
    const { hash, parts } = jsonOf("blockId");
    expect(decode("blockId", { hash, part_set_header: parts })).toEqual(blockId);
  });
});

test.each([
  ["commit", "signatures.3.timestamp", "now", "commit.signatures[3].timestamp: expected a time"],
  ["commit", "signatures.0.signature", "QQ", "commit.signatures[0].signature: expected padded"],
  ["commit", "signatures.0.signature", null, "commit.signatures[0]: commit signature is missing"],
  ["commit", "signatures.0.block_id_flag", 0, "block_id_flag: expected 1 (absent)"],
  ["commit", "signatures", Array(10_001).fill(0), "signatures: expected at most 10000 items"],
  ["commit", "round", "1", "commit.round: expected a whole number without quotes"],
  ["commit", "round", 2 ** 31, "commit.round: expected a whole number"],
  ["header", "height", 2, "header.height: expected a whole number in quotes"],
  ["header", "height", "0x10", "header.height: expected a whole number"],
  ["header", "height", "", "header.height: expected a whole number"],
  ["header", "height", "9007199254740993", 'to "9007199254740991"'],
  ["header", "chain_id", undefined, "header.chain_id: missing, expected text"],
  ["header", "app_hash", "ABC", "header.app_hash: expected hex"],
  ["header", "data_hash", "AB", "header: data hash has 1 bytes, expected 32"],
  ["header", "version.app", "18446744073709551616", "header.version.app: expected"],
  [
    "block",
    "evidence.evidence.0.value.vote_b.type",
    32,
    "block.evidence.evidence[0].value.vote_b.type",
  ],
  ["evidence", "value.vote_a", jsonOf("evidence").value.vote_b, "not in order"],
  ["validator", "voting_power", "-1", "validator.voting_power: expected"],
  ["validator", "proposer_priority", "9223372036854775808", "proposer_priority: expected"],
  ["validator", "address", "00".repeat(20), "validator: address does not belong to the key"],
  ["publicKey", "value", toBase64(new Uint8Array(32)), "has 32 bytes, expected 33"],
  ["publicKey", "type", "constructor", "publicKey.type: expected tendermint/PubKeyEd25519 or"],
  ["params", "block.max_bytes", "0", "params: block.max_bytes must be"],
])("%s with a wrong %s is refused (%#)", (kind, path, value, problem) => {
  expect(refusal(() => decode(kind, changed(jsonOf(kind), path, value)))).toContain(problem);
});

function pathsIn(json) {
  if (typeof json !== "object" || json === null) return [];
  return Object.keys(json).flatMap((key) => [key, ...pathsIn(json[key]).map((p) => `${key}.${p}`)]);
}

test.each(["block", "validator", "params"])(
  "any value anywhere in a %s is read or refused",
  (kind) => {
    const json = jsonOf(kind);
    const values = fc.oneof(fc.jsonValue(), fc.bigInt().map(String), fc.constant(undefined));
    fc.assert(
      fc.property(fc.constantFrom(...pathsIn(json)), values, (path, value) => {
        expect(refusal(() => decode(kind, changed(json, path, value))) ?? kind).toMatch(
          RegExp(`^${kind}`),
        );
      }),
      { seed: 1, numRuns: 1000 },
    );
  },
);
