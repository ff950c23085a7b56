import { readFileSync } from "node:fs";
import { utf8, verifySignature } from "@quorate/crypto";
import { createMemoryDisk } from "@quorate/storage";
import { conformancePath, hasConformanceData, testBlockId, testKeys } from "@quorate/testkit";
import { extensionSignBytes, voteSignBytes } from "@quorate/types";
import { expect, test } from "vitest";
import { BLANK_SIGNING_RECORD, FileSigner } from "../src/index.ts";

const [key] = testKeys(1);
const PATH = "state.json";
const vote = { type: "prevote", height: 5, round: 2, blockId: testBlockId("a"), timestamp: 7n };
const proposal = { height: 5, round: 2, validRound: -1, blockId: testBlockId("a"), timestamp: 7n };

async function diskWith(record = BLANK_SIGNING_RECORD) {
  const disk = createMemoryDisk();
  await disk.replace(PATH, utf8(record));
  return disk;
}
const open = (disk) => FileSigner.open(key, disk, PATH);

test("the same message at another time gets the first time and signature, across restarts", async () => {
  const disk = await diskWith();
  const proposed = await (await open(disk)).signProposal("c", proposal);
  expect(await (await open(disk)).signProposal("c", { ...proposal, timestamp: 9n })).toEqual(
    proposed,
  );
  const first = await (await open(disk)).signVote("c", vote);
  expect(verifySignature(key.publicKey, voteSignBytes("c", vote), first.signature)).toBe(true);
  expect(await (await open(disk)).signVote("c", { ...vote, timestamp: 9n })).toEqual(first);
});

test.each([
  ["another block", (s) => s.signVote("c", { ...vote, blockId: testBlockId("b") })],
  ["nil", (s) => s.signVote("c", { ...vote, blockId: undefined })],
  ["another chain", (s) => s.signVote("d", vote)],
  ["an earlier step", (s) => s.signProposal("c", proposal)],
  ["an earlier round", (s) => s.signVote("c", { ...vote, type: "precommit", round: 1 })],
  ["an earlier height", (s) => s.signVote("c", { ...vote, height: 4, round: 9 })],
  [
    "an extended nil",
    (s) => s.signVote("c", { ...vote, type: "precommit", blockId: undefined }, utf8("x")),
  ],
])("after a prevote, %s is refused, across restarts too", async (_, ask) => {
  const disk = await diskWith();
  const signer = await open(disk);
  await signer.signVote("c", vote);
  for (const asked of [signer, await open(disk)]) {
    await expect(ask(asked)).rejects.toMatchObject({ name: "SigningRefused" });
  }
});

test("of two conflicting requests at once, one is signed", async () => {
  const signer = await open(await diskWith());
  const asked = [vote, { ...vote, blockId: undefined }].map((each) => signer.signVote("c", each));
  expect((await Promise.allSettled(asked)).map(({ status }) => status)).toEqual([
    "fulfilled",
    "rejected",
  ]);
});

test("after a failed write nothing is signed, not even the same vote", async () => {
  const disk = await diskWith();
  let failures = 1;
  const replace = (...args) =>
    failures-- > 0 ? Promise.reject(new Error("ENOSPC")) : disk.replace(...args);
  const signer = await open({ ...disk, replace });
  for (const each of [vote, vote, { ...vote, height: 6 }]) {
    await expect(signer.signVote("c", each)).rejects.toThrow("ENOSPC");
  }
});

test("a repeated precommit may carry a new extension", async () => {
  const signer = await open(await diskWith());
  const precommit = { ...vote, type: "precommit" };
  const first = await signer.signVote("c", precommit, utf8("x"));
  const second = await signer.signVote("c", precommit, utf8("y"));
  expect(second.signature).toEqual(first.signature);
  const signed = extensionSignBytes("c", { ...precommit, extension: utf8("y") });
  expect(verifySignature(key.publicKey, signed, second.extensionSignature)).toBe(true);
});

test("a record without a signature holds the key above its position", async () => {
  const signer = await open(await diskWith('{"height":"5","round":2,"step":2}'));
  await expect(signer.signVote("c", vote)).rejects.toThrow("already signed");
  await expect(signer.signVote("c", { ...vote, type: "precommit" })).resolves.toBeDefined();
});

test("a missing record stops the start", async () => {
  await expect(open(createMemoryDisk())).rejects.toThrow(/state\.json is missing/);
});

test.each([
  ["", "not valid JSON"],
  ['{"round":0,"step":0}', "height"],
  ['{"height":"5","round":-1,"step":1}', "round"],
  ['{"height":"5","round":0,"step":4}', "step"],
  ['{"height":"5","round":0,"step":2,"signature":"AA=="}', "go together"],
  ['{"height":"5","round":0,"step":2,"signature":"AA==","signbytes":"00"}', "another height"],
  ['{"height":"5","round":0,"step":2,"format_version":2}', "later release"],
])("the record %j stops the start", async (record, why) => {
  await expect(open(await diskWith(record))).rejects.toThrow(new RegExp(`state\\.json: .*${why}`));
});

test.skipIf(!hasConformanceData)("CometBFT's blank record loads", async () => {
  const path = conformancePath("config/cometbft-v0.38/priv_validator_state.json");
  expect((await open(await diskWith(readFileSync(path, "utf8")))).lastSigned).toBeUndefined();
});

test("after a restart, a signature is repeated only once its record is known to be durable", async () => {
  const disk = await diskWith();
  await (await open(disk)).signVote("c", vote);
  const failing = { ...disk, replace: () => Promise.reject(new Error("no space")) };
  await expect((await open(failing)).signVote("c", vote)).rejects.toThrow("no space");
});
