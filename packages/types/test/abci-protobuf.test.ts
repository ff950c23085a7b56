import { toHex, utf8 } from "@quorate/crypto";
import * as ours from "@quorate/proto/abci";
import * as theirs from "cosmjs-types/tendermint/abci/types";
import { expect, test } from "vitest";
import { DEFAULT_PARAMS, paramsToProto } from "../src/index.ts";
import { ODD_POWER } from "./sample.ts";

// One value serves every message, since each encoder takes only the fields that it knows. No field
// is zero and no two are alike, so a wrong field number or type changes the bytes.
const named = (names, make) => Object.fromEntries(names.split(" ").map((n, i) => [n, make(n, i)]));
const time = { seconds: 1_700_000_000n, nanos: 123_456_789 };
const validator = { address: utf8("address"), power: ODD_POWER };
const extension = { voteExtension: utf8("extension"), extensionSignature: utf8("signature") };
const commit = (round) => ({ round, votes: [{ validator, blockIdFlag: 3, ...extension }] });
const key = utf8("public key");
const updates = [{ pubKey: { ed25519: key, sum: { $case: "ed25519", value: key } }, power: 5n }];
const result = {
  ...named("log info codespace", String),
  code: 2 ** 32 - 1,
  data: utf8("data"),
  gasWanted: -1n,
  gasUsed: ODD_POWER,
  events: [{ type: "app", attributes: [{ key: "k", value: "v", index: true }] }],
};
const everything = {
  ...result,
  ...named("version abciVersion path chainId", String),
  ...named("lastBlockAppHash key value tx appStateBytes appHash hash", utf8),
  ...named("nextValidatorsHash proposerAddress validatorAddress voteExtension", utf8),
  ...named("blockVersion p2pVersion appVersion index", (_, index) => ODD_POWER + BigInt(index)),
  ...named("height lastBlockHeight initialHeight maxTxBytes retainHeight", (_, i) => 2 ** 40 + i),
  ...named("localLastCommit proposedLastCommit decidedLastCommit", (_, i) => commit(i + 1)),
  ...named("consensusParams consensusParamUpdates", () => paramsToProto(DEFAULT_PARAMS)),
  ...named("validators validatorUpdates", () => updates),
  time,
  prove: true,
  type: 1,
  status: 2,
  txs: [utf8("a"), utf8("")],
  txResults: [result],
  proofOps: { ops: [{ type: "ics23", key: utf8("k"), data: utf8("d") }] },
  misbehavior: [{ type: 1, validator, height: 4, time, totalVotingPower: 40n }],
};

const CALLS =
  "Info Query CheckTx InitChain PrepareProposal ProcessProposal ExtendVote VerifyVoteExtension FinalizeBlock";
const NAMES = CALLS.split(" ").flatMap((call) => [`Request${call}`, `Response${call}`]);

test.each([...NAMES, "ResponseCommit", "ExecTxResult"])("%s agrees with cosmjs-types", (name) => {
  const codec = ["ResponseCheckTx", "ExecTxResult"].includes(name)
    ? ours.TxResult
    : Reflect.get(ours, name);
  const theirCodec = Reflect.get(theirs, name);
  const value = name === "ResponseInfo" ? { ...everything, data: "data" } : everything;
  const bytes = theirCodec.encode(theirCodec.fromPartial(value)).finish();
  expect(bytes.length).toBeGreaterThan(0);
  expect(toHex(codec.encode(value).finish())).toBe(toHex(bytes));
  expect(toHex(codec.encode(codec.decode(bytes)).finish())).toBe(toHex(bytes));
});
