import { utf8 } from "@quorate/crypto";
import { signVote, TestChain, testBlockId, testKeys } from "@quorate/testkit";
import * as types from "../src/index.ts";

/** The first whole number that a double cannot hold. */
export const ODD_POWER = 9007199254740993n;
export const TIME = types.parseTime("2024-05-01T12:00:00.123456789Z");

/** A chain whose second block has something of everything. */
export function sampleChain() {
  const keys = [...testKeys(4), ...testKeys(1, "secp256k1")];
  const chain = new TestChain({ keys, powers: [ODD_POWER, ODD_POWER - 1n, 3n, 2n, 1n] });
  const { validators, header } = chain.addBlock({ round: 1, absent: [2], nil: [3] });
  const content = { type: "precommit", height: 1, round: 1, timestamp: TIME };
  const [vote, nilVote] = [testBlockId("a"), undefined].map((blockId) =>
    signVote(chain.chainId, keys[1], validators, { ...content, blockId }),
  );
  const evidence = types.duplicateVoteEvidence(vote, nilVote, {
    validators,
    blockTime: header.time,
  });
  const second = chain.addBlock({ txs: [utf8("a=1"), utf8("")], evidence: [evidence] });
  return { ...second, chain, keys, vote, nilVote, evidence };
}

/** The message of the `InvalidDataError` that is thrown, if any. Other errors pass through. */
export function refusal(action) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof types.InvalidDataError) return error.message;
    throw error;
  }
}

/** A copy of `json` with the value at a dotted path replaced. */
export function changed(json, path, value) {
  const copy = structuredClone(json);
  const steps = path.split(".");
  steps.slice(0, -1).reduce((parent, step) => parent[step], copy)[steps.at(-1)] = value;
  return copy;
}

/** For tables: `exported("vote", "ToJson")` is `voteToJson`. */
export function exported(kind, suffix) {
  return Reflect.get(types, kind + suffix);
}
