import * as pb from "@quorate/proto/types";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as types from "../src/index.ts";
import * as arbitraries from "./arbitraries.ts";
import { exported } from "./sample.ts";

function expectRoundTrips(arbitrary, thereAndBack) {
  fc.assert(
    fc.property(arbitrary, (value) => {
      expect(thereAndBack(value)).toEqual(value);
    }),
    { seed: 1, numRuns: 60 },
  );
}

test.each([
  ["header", pb.Header, arbitraries.header],
  ["vote", pb.Vote, arbitraries.vote],
  ["proposal", pb.Proposal, arbitraries.proposal],
  ["commit", pb.Commit, fc.oneof(arbitraries.commit, arbitraries.extendedCommit)],
  ["evidence", pb.Evidence, arbitraries.evidence],
  ["validatorSet", pb.ValidatorSet, arbitraries.validatorSet],
  ["params", pb.ConsensusParams, arbitraries.params],
])("any %s comes back from protobuf unchanged", (kind, codec, arbitrary) => {
  expectRoundTrips(arbitrary, (value) => {
    const bytes = codec.encode(exported(kind, "ToProto")(value)).finish();
    return exported(kind, "FromProto")(codec.decode(bytes));
  });
});

test("any block comes back from protobuf unchanged", () => {
  expectRoundTrips(arbitraries.block, (block) => types.decodeBlock(types.encodeBlock(block)));
});

test.each([
  ["header", arbitraries.header],
  ["vote", arbitraries.vote],
  ["commit", arbitraries.commit],
  ["evidence", arbitraries.evidence],
  ["block", arbitraries.block],
  ["validator", arbitraries.validator],
  ["params", arbitraries.params],
])("any %s comes back from JSON unchanged", (kind, arbitrary) => {
  expectRoundTrips(arbitrary, (value) => {
    const text = JSON.stringify(exported(kind, "ToJson")(value));
    return types.fromJson(exported(kind, "Schema"), JSON.parse(text), kind);
  });
});

test("any duration that fits 64 bits comes back from protobuf unchanged", () => {
  expectRoundTrips(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), (duration) => {
    const bytes = pb.Duration.encode(types.durationToProto(duration)).finish();
    return types.durationFromProto(pb.Duration.decode(bytes));
  });
});
