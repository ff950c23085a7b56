import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { concatBytes, NO_BYTES, utf8 } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as types from "../src/index.ts";
import { changed, exported, refusal, sampleChain } from "./sample.ts";

const sample = sampleChain();
const { vote, nilVote, header, commit, evidence, validators } = sample;
const proposal = { ...vote, validRound: 0 };
const KINDS = {
  vote: [pb.Vote, vote],
  proposal: [pb.Proposal, proposal],
  header: [pb.Header, header],
  commit: [pb.Commit, sample.block.lastCommit],
  signedHeader: [pb.SignedHeader, { header, commit }],
  evidence: [pb.Evidence, evidence],
  validatorSet: [pb.ValidatorSet, validators],
  params: [pb.ConsensusParams, types.DEFAULT_PARAMS],
};

/** Noise, and valid bytes with a few changed or the end cut off, which get past the first checks. */
function damaged(valid) {
  const edits = fc.array(fc.tuple(fc.nat(valid.length - 1), fc.nat(255)), { maxLength: 3 });
  return fc.oneof(
    fc.uint8Array({ maxLength: 60 }),
    fc.nat(valid.length).map((length) => valid.subarray(0, length)),
    edits.map((list) => list.reduce((bytes, [index, byte]) => bytes.with(index, byte), valid)),
  );
}

function fuzz(encode, decode, value) {
  let refused = 0;
  fc.assert(
    fc.property(damaged(encode(value)), (bytes) => {
      if (refusal(() => decode(bytes))) refused++;
      else expect(decode(encode(decode(bytes)))).toEqual(decode(bytes));
    }),
    { seed: 1, numRuns: 1500 },
  );
  expect(refused).toBeGreaterThan(500);
}

describe("arbitrary bytes give an InvalidDataError, or a value that encodes again", () => {
  test.each(Object.keys(KINDS))("as %s", (kind) => {
    const [codec, value] = KINDS[kind];
    const encode = (decoded) => codec.encode(exported(kind, "ToProto")(decoded)).finish();
    const decode = (bytes) => exported(kind, "FromProto")(types.decodeProto(codec, bytes, kind));
    fuzz(encode, decode, value);
  });

  test("as block", () => fuzz(types.encodeBlock, types.decodeBlock, sample.block));
});

test.each([
  ["vote", "type", 32, "unknown vote type 32"],
  ["vote", "height", 0, "height is not positive"],
  ["vote", "round", -1, "round is negative"],
  ["vote", "validatorIndex", -1, "index is negative"],
  ["vote", "validatorAddress", new Uint8Array(19), "has 19 bytes, expected 20"],
  ["vote", "signature", NO_BYTES, "signature is missing"],
  ["vote", "signature", new Uint8Array(65), "longer than 64"],
  ["vote", "blockId.parts.total", 0, "has no parts"],
  ["vote", "blockId.hash", NO_BYTES, "block hash has 0 bytes"],
  ["vote", "extension", utf8("x"), "extension signature is missing"],
  ["vote", "timestamp.nanos", 1e9, "outside one second"],
  ["vote", "timestamp.seconds", 2n ** 40n, "outside the years"],
  ["proposal", "validRound", 1, "not an earlier round"],
  ["proposal", "validRound", -2, "not an earlier round"],
  ["proposal", "blockId", undefined, "block hash has 0 bytes"],
  ["header", "version.block", 10n, "block protocol is 10"],
  ["header", "chainId", "é".repeat(26), "longer than 50 bytes"],
  ["header", "dataHash", new Uint8Array(31), "data hash has 31 bytes"],
  ["commit", "signatures", [], "no signatures"],
  ["commit", "blockId", undefined, "for no block"],
  ["commit", "signatures.0.flag", 4, "unknown block id flag 4"],
  ["commit", "signatures.0.flag", 1, "not blank"],
  ["commit", "signatures.0.extension", utf8("x"), "extension signature is missing"],
  ["commit", "signatures.3.extension", utf8("x"), "only a precommit for a block"],
  ["evidence", "sum.value.voteB", types.voteToProto(nilVote), "not in order"],
  ["validatorSet", "validators.4.address", new Uint8Array(20), "key of another address"],
  ["validatorSet", "validators.1.power", 2n ** 60n, "total voting power is above"],
])("%s with a wrong %s is refused (%#)", (kind, path, value, problem) => {
  const proto = changed(exported(kind, "ToProto")(KINDS[kind][1]), path, value);
  expect(refusal(() => exported(kind, "FromProto")(proto))).toContain(problem);
});

test.each([
  ["commit slots", 0x22, 0x22, "commit has too many signatures"],
  ["pieces of evidence", 0x1a, 0x0a, "a known kind of evidence is missing"],
])("a block of ten million empty %s is refused before they are built", (_, section, item, why) => {
  const items = Buffer.alloc(20_000_000, Buffer.of(item, 0));
  const tail = new BinaryWriter().uint32(section).bytes(items).finish();
  expect(refusal(() => types.decodeBlock(concatBytes([sample.bytes, tail])))).toBe(why);
});
