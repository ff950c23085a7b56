import { toHex, utf8 } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import { signCommit } from "@quorate/testkit";
import { Block } from "cosmjs-types/tendermint/types/block";
import { Evidence } from "cosmjs-types/tendermint/types/evidence";
import { ConsensusParams } from "cosmjs-types/tendermint/types/params";
import * as theirs from "cosmjs-types/tendermint/types/types";
import { ValidatorSet } from "cosmjs-types/tendermint/types/validator";
import { describe, expect, test } from "vitest";
import * as types from "../src/index.ts";
import { exported, ODD_POWER, sampleChain, TIME } from "./sample.ts";

// Each value in the shape that cosmjs-types gives it.
const timeOf = types.timeToProto;
const idOf = ({ hash, parts } = types.ZERO_BLOCK_ID) => ({ hash, partSetHeader: parts });
const placed = (value) => ({
  ...value,
  height: BigInt(value.height),
  blockId: idOf(value.blockId),
});
const voteOf = (vote) => ({ ...placed(vote), type: 2, timestamp: timeOf(vote.timestamp) });
const headerOf = (header) => ({
  ...header,
  height: BigInt(header.height),
  time: timeOf(header.time),
  lastBlockId: idOf(header.lastBlockId),
});
const slotOf = (sig) => ({ ...sig, blockIdFlag: sig.flag, timestamp: timeOf(sig.timestamp) });
const commitOf = (commit) => ({ ...placed(commit), signatures: commit.signatures.map(slotOf) });
const evidenceOf = (evidence) => ({
  duplicateVoteEvidence: {
    voteA: voteOf(evidence.voteA),
    voteB: voteOf(evidence.voteB),
    totalVotingPower: evidence.totalPower,
    validatorPower: evidence.validatorPower,
    timestamp: timeOf(evidence.timestamp),
  },
});
const validatorOf = ({ address, publicKey, power, priority }) => ({
  address,
  pubKey: { [publicKey.type]: publicKey.bytes },
  votingPower: power,
  proposerPriority: priority,
});

const sample = sampleChain();
const { block, header, blockId, validators, vote, nilVote, evidence, keys } = sample;
const extension = utf8("price");
const extendedVote = { ...vote, extension, extensionSignature: vote.signature };
const turnout = { height: 2, blockId, timestamp: TIME, absent: [2], nil: [3], extension };
const extendedCommit = signCommit("test-chain", keys, validators, turnout);
const proposal = {
  height: 2,
  round: 3,
  validRound: -1,
  blockId,
  timestamp: TIME,
  signature: vote.signature,
};
const params = {
  block: { maxBytes: 5_000_000, maxGas: -1n },
  evidence: { maxAgeNumBlocks: ODD_POWER, maxAgeDuration: 5n * types.SECOND + 7n, maxBytes: 9 },
  validator: { pubKeyTypes: ["ed25519", "secp256k1"] },
  version: { app: 2n ** 64n - 1n },
  abci: { voteExtensionsEnableHeight: 12n },
};

describe("protobuf agrees with cosmjs-types", () => {
  test.each([
    ["a header", "header", pb.Header, header, theirs.Header, headerOf(header)],
    ["a nil vote", "vote", pb.Vote, nilVote, theirs.Vote, voteOf(nilVote)],
    ["an extended vote", "vote", pb.Vote, extendedVote, theirs.Vote, voteOf(extendedVote)],
    ["a commit", "commit", pb.Commit, block.lastCommit, theirs.Commit, commitOf(block.lastCommit)],
    ["evidence", "evidence", pb.Evidence, evidence, Evidence, evidenceOf(evidence)],
    [
      "an extended commit",
      "commit",
      pb.Commit,
      extendedCommit,
      theirs.ExtendedCommit,
      { ...placed(extendedCommit), extendedSignatures: extendedCommit.signatures.map(slotOf) },
    ],
    [
      "a proposal",
      "proposal",
      pb.Proposal,
      proposal,
      theirs.Proposal,
      { ...voteOf(proposal), type: 32, polRound: -1 },
    ],
    [
      "a validator set",
      "validatorSet",
      pb.ValidatorSet,
      validators,
      ValidatorSet,
      {
        validators: validators.validators.map(validatorOf),
        proposer: validatorOf(validators.proposer),
        totalVotingPower: 0n,
      },
    ],
    [
      "parameters",
      "params",
      pb.ConsensusParams,
      params,
      ConsensusParams,
      {
        ...params,
        block: { maxBytes: 5_000_000n, maxGas: -1n },
        evidence: {
          maxAgeNumBlocks: ODD_POWER,
          maxAgeDuration: { seconds: 5n, nanos: 7 },
          maxBytes: 9n,
        },
      },
    ],
  ])("on %s", (_, kind, codec, value, theirCodec, theirValue) => {
    const bytes = theirCodec.encode(theirValue).finish();
    expect(toHex(codec.encode(exported(kind, "ToProto")(value)).finish())).toBe(toHex(bytes));
    expect(exported(kind, "FromProto")(codec.decode(bytes))).toEqual(value);
  });

  test("on a block", () => {
    const bytes = Block.encode({
      header: headerOf(header),
      data: { txs: block.txs },
      evidence: { evidence: [evidenceOf(evidence)] },
      lastCommit: commitOf(block.lastCommit),
    }).finish();
    expect(toHex(types.encodeBlock(block))).toBe(toHex(bytes));
    expect(types.decodeBlock(bytes)).toEqual(block);
  });

  test("on a block's summary", () => {
    const meta = { blockId, header, blockSize: 900, numTxs: 2 };
    const their = { blockId: idOf(blockId), header: headerOf(header), blockSize: 900n, numTxs: 2n };
    const bytes = theirs.BlockMeta.encode(their).finish();
    expect(toHex(pb.BlockMeta.encode(types.blockMetaToProto(meta)).finish())).toBe(toHex(bytes));
    expect(types.blockMetaFromProto(pb.BlockMeta.decode(bytes))).toEqual(meta);
  });
});
