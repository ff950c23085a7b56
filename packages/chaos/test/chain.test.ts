import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { accusations, disagreements, lostTransactions, wrongStates } from "../src/checks/chain.ts";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest();
const EMPTY = "00".repeat(32);
const WRITTEN = sha256(Buffer.concat([Buffer.from("\x00\x01a\x20"), sha256("1")]))
  .toString("hex")
  .toUpperCase();

function soundHistory() {
  const node = (name) => ({
    name,
    blocks: [
      { height: 1, hash: "B1", appHash: EMPTY, txs: [], evidenceCount: 0 },
      { height: 2, hash: "B2", appHash: EMPTY, txs: ["a=1"], evidenceCount: 0 },
      { height: 3, hash: "B3", appHash: WRITTEN, txs: [], evidenceCount: 0 },
    ],
    application: { height: 3, hash: WRITTEN },
    values: { a: "1" },
  });
  const receipts = [{ key: "a", value: "1", height: 2, gateway: "g" }];
  return { receipts, sentry: node("sentry"), validator: node("validator") };
}

async function faultsOf({ receipts, sentry, validator }) {
  const nodes = [sentry, validator];
  return [
    ...lostTransactions(receipts, nodes),
    ...disagreements(nodes),
    ...(await wrongStates(nodes)),
    ...accusations(nodes),
  ];
}

test("a sound history passes, even if one node stopped a block earlier", async () => {
  const history = soundHistory();
  expect(await faultsOf(history)).toEqual([]);
  history.sentry.blocks.pop();
  history.sentry.application.height = 2;
  expect(await faultsOf(history)).toEqual([]);
});

test.for([
  ["no transaction was reported as committed", { receipts: [] }],
  ["sentry lacks a at height 3, where g reported it", { "receipts.0.height": 3 }],
  ["validator lacks a at height 2, where g reported it", { "validator.blocks.1.txs": ["a=2"] }],
  ["validator lacks a at height 2, where g reported it", { "validator.blocks.length": 1 }],
  ['validator reads a as "", not "1"', { "validator.values": {} }],
  ['validator reads a as "2", not "1"', { "validator.values.a": "2" }],
  ["sentry and validator differ in the hash of block 3", { "validator.blocks.2.hash": "FF" }],
  ["sentry and validator differ in the appHash of block 1", { "sentry.blocks.0.appHash": "FF" }],
  ["sentry and validator differ in the txs of block 3", { "sentry.blocks.2.txs": ["b=2"] }],
  ["validator lacks block 3", { "validator.blocks.2.height": 4 }],
  [
    "validator has a wrong app hash in block 3",
    { "sentry.blocks.2.appHash": EMPTY, "validator.blocks.2.appHash": EMPTY },
  ],
  [/^the application of validator is not in the state/, { "validator.application.hash": EMPTY }],
  [/^the application of sentry is not in the state/, { "sentry.application.height": 4 }],
  ["block 2 holds evidence", { "validator.blocks.1.evidenceCount": 1 }],
])("finds: %s, after %j", async ([fault, changes]) => {
  const history = soundHistory();
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split(".");
    const last = keys.pop();
    keys.reduce((parent, key) => parent[key], history)[last] = value;
  }
  expect(await faultsOf(history)).toContainEqual(expect.stringMatching(fault));
});
