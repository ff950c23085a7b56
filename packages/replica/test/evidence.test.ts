import { EvidenceList } from "@quorate/proto/types";
import { forgeBlock } from "@quorate/testkit";
import { Channel } from "@quorate/transport";
import {
  ABSENT_SIG,
  attackEvidence,
  DEFAULT_PARAMS,
  duplicateVoteEvidence,
  evidenceListBytes,
  evidenceToProto,
  publicKeyToProto,
  SECOND,
} from "@quorate/types";
import { expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";
import { Puppet } from "./support/puppet.ts";
import { doubleVote, ScriptedChain } from "./support/scripted-chain.ts";

const listBytes = (...list) =>
  EvidenceList.encode({ evidence: list.map(evidenceToProto) }).finish();
const withLimits = (limits) => ({
  params: { evidence: { ...DEFAULT_PARAMS.evidence, ...limits } },
});
const proposing = (script, ...evidence) => script.verdictOn(() => ({ evidence }));

test.each([
  ["in one order, before their block", ["x", "y"], 1],
  ["in the other, after it", ["y", "x"], 2],
])("a node that sees two votes %s builds the one evidence", async (_, labels, height) => {
  const script = await ScriptedChain.start();
  const { cluster, chain, puppet } = script;
  await script.commitUpTo(height);
  await puppet.sendVotes(doubleVote(chain.keys[0], chain.validatorsAt(2), 2, labels));
  await script.commitUpTo(3);
  await cluster.until(() => puppet.evidence.length > 0);
  const expected = script.evidenceAt(2);
  expect(expected.timestamp).toBe(chain.genesis.time + SECOND);
  expect(puppet.evidence[0]).toEqual(listBytes(expected));
});

test("committed evidence that arrives again after a restart is ignored, and its sender kept", async () => {
  const cluster = new Cluster(2);
  cluster.genesis.validators[1].power = 1n;
  const node = await cluster.add();
  const puppet = await new Puppet(cluster, node).start();
  await cluster.reach(2);
  const { validators } = puppet;
  const [old, fresh] = await Promise.all(
    [1, 2].map(async (height) => {
      const scene = { validators, blockTime: (await node.block(height)).header.time };
      return duplicateVoteEvidence(...doubleVote(cluster.keys[1], validators, height), scene);
    }),
  );
  await puppet.sendBytes(Channel.evidence, listBytes(old));
  await cluster.reach(4);

  await node.stop();
  await cluster.clock.advance(0);
  await node.start();
  await cluster.until(() => puppet.link);
  const { link } = puppet;
  await puppet.sendBytes(Channel.evidence, listBytes(old, fresh));
  await cluster.reach(8);
  const blocks = await Promise.all([3, 4, 5, 6, 7, 8].map((height) => node.block(height)));
  expect(blocks.flatMap(({ evidence }) => evidence)).toEqual([old, fresh]);
  expect(puppet.evidence).toEqual([listBytes(fresh)]);
  expect(puppet.link).toBe(link);
});

// The evidence is three blocks and three seconds older than the latest block.
test.each([
  [3n, 3n, "prevoted"],
  [2n, 3n, "prevoted"],
  [3n, 2n, "prevoted"],
  [2n, 2n, "nil: evidence has expired"],
])("evidence under limits of %s blocks and %s seconds: %s", async (blocks, seconds, verdict) => {
  const limits = { maxAgeNumBlocks: blocks, maxAgeDuration: seconds * SECOND };
  const script = await ScriptedChain.start(withLimits(limits));
  await script.commitUpTo(4);
  expect(await proposing(script, script.evidenceAt(1))).toBe(verdict);
});

// biome-ignore format: a table
test.each([
  ["as it was at the offence", (s) => s.evidenceAt(2), "prevoted"],
  ["with today's total power", (s) => ({ ...s.evidenceAt(2), totalPower: 31n }), "nil: evidence has a wrong total power"],
  ["for votes after it left", (s) => duplicateVoteEvidence(...doubleVote(s.chain.keys[0], s.chain.validatorsAt(2), 3), { validators: s.chain.validatorsAt(2), blockTime: s.chain.at(3).header.time }), "nil: the accused was no validator at height 3"],
])("evidence against a validator that has left the set, %s", async (_, evidenceOf, verdict) => {
  const validatorUpdates = [];
  const wrapApp = (app) => ({
    ...app,
    finalizeBlock: async (request) => ({
      ...(await app.finalizeBlock(request)),
      validatorUpdates: validatorUpdates.splice(0),
    }),
  });
  const script = await ScriptedChain.start({ wrapApp });
  const [key] = script.chain.keys;
  validatorUpdates.push({ pubKey: publicKeyToProto(key.publicKey), power: 0n });
  await script.commit({ updates: [{ key, power: 0n }] });
  await script.commitUpTo(3);
  expect(await proposing(script, evidenceOf(script))).toBe(verdict);
});

const forged = (evidence) => ({
  ...evidence,
  voteB: { ...evidence.voteB, signature: evidence.voteA.signature },
});

// The offence of height 1 is committed already.
// biome-ignore format: a table
test.each([
  ["new evidence", (s) => [s.evidenceAt(2)], "prevoted"],
  ["one piece twice", (s) => [s.evidenceAt(2), s.evidenceAt(2)], "nil: evidence is listed twice"],
  ["one offence twice", (s) => [s.evidenceAt(2), s.evidenceAt(2, ["x", "z"])], "nil: its evidence repeats an offence"],
  ["committed evidence", (s) => [s.evidenceAt(1)], "nil: evidence is already committed"],
  ["other votes of a committed offence", (s) => [s.evidenceAt(1, ["x", "z"])], "nil: its evidence repeats an offence"],
  ["a forged vote", (s) => [forged(s.evidenceAt(2))], "nil: an evidence vote has a wrong signature"],
  ["evidence of a wrong time", (s) => [{ ...s.evidenceAt(2), timestamp: s.chain.at(1).header.time }], "nil: evidence is not dated by the block at its height"],
  ["evidence of a wrong power", (s) => [{ ...s.evidenceAt(2), validatorPower: 11n }], "nil: evidence has a wrong validator power"],
  ["evidence of its own height", (s) => [s.evidenceAt(3)], "nil: evidence is of height 3, which has no block"],
])("a proposed block with %s", async (_, listOf, verdict) => {
  const script = await ScriptedChain.start();
  await script.commit();
  await script.commit({ evidence: [script.evidenceAt(1)] });
  expect(await script.verdictOn(() => ({ evidence: listOf(script) }))).toBe(verdict);
  expect(script.puppet.drops).toBe(0);
});

test.each([
  ["fills", 0, "prevoted"],
  ["is a byte above", 1, "nil: evidence is above evidence.max_bytes"],
])("a proposed block whose evidence %s evidence.max_bytes", async (_, excess, verdict) => {
  const model = await ScriptedChain.start();
  await model.commit();
  const evidence = model.evidenceAt(1);
  const maxBytes = evidenceListBytes([evidence]) - excess;
  const script = await ScriptedChain.start(withLimits({ maxBytes }));
  await script.commit();
  expect(await proposing(script, evidence)).toBe(verdict);
});

// biome-ignore format: a table
test.each([
  ["a bare quorum", ({ signatures: s }) => ({ signatures: s.with(0, ABSENT_SIG) }), "prevoted"],
  ["too little power", ({ signatures: s }) => ({ signatures: s.with(0, ABSENT_SIG).with(1, ABSENT_SIG) }), "nil: commit has 20 of 41"],
  ["a forged signature beyond the quorum", ({ signatures: s }) => ({ signatures: s.with(3, { ...s[3], signature: s[0].signature }) }), "nil: commit slot 3 has a wrong signature"],
  ["a known signature at another time", ({ signatures: s }) => ({ signatures: s.with(3, { ...s[3], timestamp: s[3].timestamp + 1n }) }), "nil: commit slot 3 has a wrong signature"],
  ["one validator in two slots", ({ signatures: s }) => ({ signatures: s.with(1, s[0]) }), "nil: commit slot 1 is signed as"],
  ["a missing slot", ({ signatures: s }) => ({ signatures: s.slice(0, -1) }), "nil: commit has 4 slots for 5"],
  ["another round", () => ({ round: 1 }), "nil: commit slot 0 has a wrong signature"],
  ["another height", () => ({ height: 2 }), "nil: commit is for height 2"],
  ["another block", ({ blockId }) => ({ blockId: { ...blockId, hash: new Uint8Array(32) } }), "nil: commit is for another block"],
])("a proposed block whose last commit has %s", async (_, change, verdict) => {
  const script = await ScriptedChain.start();
  await script.commit();
  const changed = ({ lastCommit }) => ({ lastCommit: { ...lastCommit, ...change(lastCommit) } });
  expect(await script.verdictOn(changed)).toContain(verdict);
});

function attackOn({ chain }, height, common = 1, header = { appHash: Uint8Array.of(1) }) {
  const real = chain.at(height);
  return attackEvidence(forgeBlock(real, chain.keys, { header }), real, chain.at(common));
}

// biome-ignore format: a table
test.each([
  ["a lunatic attack", (s) => [attackOn(s, 3)], "prevoted"],
  ["equivocation", (s) => [attackOn(s, 3, 1, {})], "prevoted"],
  ["an attack that spares a culprit", (s) => [{ ...attackOn(s, 3), guilty: [] }], "nil: evidence does not name exactly the 5 guilty validators, with their powers"],
  ["an attack on the block whose commit it holds", (s) => [attackOn(s, 4)], "nil: block 5 is not committed yet"],
  ["one attack from two common heights", (s) => [attackOn(s, 3), attackOn(s, 3, 2)], "nil: its evidence repeats an offence"],
])("a proposed block with evidence of %s", async (_, listOf, verdict) => {
  const script = await ScriptedChain.start();
  await script.commitUpTo(4);
  expect(await proposing(script, ...listOf(script))).toBe(verdict);
});
