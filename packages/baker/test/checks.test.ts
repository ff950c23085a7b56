import { utf8 } from "@quorate/crypto";
import { positionAt, REPLY_LIMITS } from "@quorate/protocols/tenderbake";
import { testContext } from "@quorate/testkit";
import { expect, test } from "vitest";
import { Committee, signBytes } from "../src/committee.ts";
import {
  decodePayload,
  encodePayload,
  fitting,
  MAX_PAYLOAD_CHARS,
  MAX_TX_BYTES,
  MAX_TXS,
} from "../src/payload.ts";
import { seatOf } from "../src/seat.ts";
import { checkConfig, checkGenesis, phaseMs } from "../src/settings.ts";
import { encodeMessage, MAX_MESSAGE_BYTES, messageDecoder } from "../src/wire.ts";
import { ballot, genesis, keys, signed } from "./rig.ts";

const committee = new Committee(genesis, keys[0]);

test("a signature holds only for its signer, text, purpose and chain", () => {
  const signature = committee.sign("consensus", "text");
  const elsewhere = new Committee({ ...genesis, chainId: "other" }, keys[0]);
  expect(committee.verify("consensus", 0, "text", signature)).toBe(true);
  expect([
    committee.verify("consensus", 1, "text", signature),
    committee.verify("consensus", 4, "text", signature),
    committee.verify("consensus", 0, "other", signature),
    committee.verify("consensus", 0, "text", `${signature}zz`),
    committee.verify("link", 0, "text", signature),
    elsewhere.verify("consensus", 0, "text", signature),
  ]).not.toContain(true);
  // Read as Tendermint's sign bytes, these would claim to be empty.
  expect(signBytes("bakery", "consensus", "text")[0]).toBe(0);
});

test("a message is refused unless it has the protocol's form and size", () => {
  const decode = messageDecoder(4);
  const vote = { kind: "vote", ...signed(1, ballot("preendorse", 1, "")), preendorsements: null };
  const { subject, signer, signature } = vote;
  const certificate = (count) => ({
    subject,
    signatures: Array(count).fill({ signer, signature }),
  });
  expect(decode(encodeMessage({ ...vote, extra: 1 }))).toEqual(vote);
  expect(decode(encodeMessage({ ...vote, preendorsements: certificate(4) }))).toBeDefined();
  for (const message of [
    null,
    { ...vote, kind: "other" },
    { ...vote, signer: 4 },
    { ...vote, signature: "00" },
    { ...vote, subject: { ...subject, round: 1.5 } },
    { ...vote, preendorsements: certificate(5) },
    { ...vote, kind: "propose", parentCertificate: null, payload: "x".repeat(400_001) },
    { ...vote, extra: "x".repeat(MAX_MESSAGE_BYTES) },
  ]) {
    expect(decode(encodeMessage(message))).toBeUndefined();
  }
  expect(decode(utf8("{"))).toBeUndefined();
});

test("the longest answer to a pull in the largest devnet does not get its sender banned", () => {
  const bakers = 32;
  const { subject, signature } = signed(1, ballot("endorse", 1, ""));
  const signatures = Array.from({ length: bakers }, (_, signer) => ({ signer, signature }));
  const certificate = { subject, signatures };
  const block = (length) => ({ payload: "x".repeat(length), certificate });
  const { blocks, characters } = REPLY_LIMITS;
  const reply = {
    kind: "chain",
    base: certificate,
    blocks: Array(blocks).fill(block(characters / blocks)),
    endorsable: block(MAX_PAYLOAD_CHARS),
    hasMore: false,
  };
  expect(messageDecoder(bakers)(encodeMessage(reply))?.blocks).toHaveLength(blocks);
});

test("what a proposer fits into a payload is within the limits", () => {
  for (const [bytes, count] of [
    [0, MAX_TXS],
    [1000, 299],
    [MAX_TX_BYTES, 1],
  ]) {
    const txs = fitting(Array(3000).fill(new Uint8Array(bytes)));
    expect(decodePayload(encodePayload({ timeMs: 1, author: 0, txs })).txs).toHaveLength(count);
  }
});

test.each([
  ["1000 1 YQ==", true],
  ["11000 1", true],
  ["11001 1", false],
  ["1000 4", false],
  ["01000 1", false],
  ["1000 1 YQ", false],
  ["1000 1 YQ== YQ==", false],
  ["1000 1 b2xk", false],
  ["", false],
])("at 1000 ms, with `old` in the chain, the payload %j is valid: %s", (text, isValid) => {
  const store = { levelOf: (tx) => (Buffer.from(tx).toString() === "old" ? 1 : undefined) };
  expect(seatOf({ committee, store, nowMs: () => 1000 }).isValid(text)).toBe(isValid);
});

test.each([
  [{ proxyApp: "ledger" }, /^proxy_app: a baker runs kvstore or noop/],
  [{ proxyApp: "tcp://127.0.0.1:1" }, /^proxy_app/],
  [{ privValidatorLaddr: { path: "signer" } }, /^priv_validator_laddr: does not apply/],
  [{ consensus: { createEmptyBlocks: false } }, /^\[consensus\]: does not apply/],
  [{ statesync: { enable: true } }, /^\[statesync\]/],
  [{ storage: { retainBlocks: 10 } }, /^storage.retain_blocks/],
])("the config %j is refused, not ignored", (config, why) => {
  expect(() => checkConfig(testContext({ config }))).toThrow(why);
});

test("a genesis that a baker cannot honour is refused", () => {
  const params = { ...genesis.params, abci: { voteExtensionsEnableHeight: 1n } };
  const validators = genesis.validators.with(1, { ...genesis.validators[1], power: 11n });
  expect(() => checkGenesis({ ...genesis, initialHeight: 2 })).toThrow(/^initial_height/);
  expect(() => checkGenesis({ ...genesis, params })).toThrow(/no vote extensions/);
  expect(() => new Committee({ ...genesis, validators }, keys[0])).toThrow(/the same power/);
});

test("four bakers that were stopped for a day resume in phases of 3.5 s", () => {
  const lengthOf = (round) => phaseMs(4, round);
  expect([1, 2, 3, 4].map(lengthOf)).toEqual([250, 500, 500, 750]);
  expect(lengthOf(positionAt(lengthOf, 86_400_000).round)).toBe(3500);
});
