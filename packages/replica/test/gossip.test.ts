import { MisbehaviorType } from "@quorate/proto/abci";
import { Txs } from "@quorate/proto/gossip";
import { testBlockId } from "@quorate/testkit";
import { Channel } from "@quorate/transport";
import { SECOND } from "@quorate/types";
import { expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";
import { Puppet, validatorAmongPuppets } from "./support/puppet.ts";

const unseen = (label) => ({ id: testBlockId(label) });
const tampered = (vote) => ({ ...vote, timestamp: vote.timestamp + 1n });

// biome-ignore format: a table
test.each([
  ["bytes that are no message", (p) => p.sendBytes(Channel.consensus, Uint8Array.of(0x1a, 0x7f))],
  ["a flood of empty votes", (p) => p.send("votes", { votes: Array(300_000).fill({ type: 0, height: 0, round: 0, validatorIndex: 0, validatorAddress: [], signature: [], extension: [], extensionSignature: [] }) })],
  ["a vote with a wrong signature", (p) => p.sendVotes(p.votes("prevote", 0, undefined, [0]).map(tampered))],
  ["a vote under another validator's index", (p) => p.sendVotes([{ ...p.votes("prevote", 0, undefined, [0])[0], validatorIndex: 1 }])],
  ["a vote from outside the set", (p) => p.sendVotes([{ ...p.votes("prevote", 0, undefined, [0])[0], validatorIndex: 4 }])],
  ["an extension where there are none", (p) => p.sendVotes(p.votes("precommit", 0, unseen("a"), [0], { extension: Uint8Array.of(1) }))],
  ["a proposal from the wrong validator", (p) => p.send("proposal", p.proposal(0, p.block("a"), -1, 1))],
  ["a proposal of an oversized block", (p) => p.send("proposal", p.proposal(0, { id: { ...testBlockId("a"), parts: { ...testBlockId("a").parts, total: 1000 } } }))],
  ["a part of another block", (p) => p.propose(0, { ...p.block("a"), parts: p.block("b").parts })],
  ["a certificate of too little power", (p) => p.sendVotes(p.votes("prevote", 9, undefined, [0]), "certificate")],
  ["a certificate that repeats a validator", (p) => p.sendVotes(p.votes("prevote", 9, undefined, [0, 0]), "certificate")],
  ["a certificate with one forged vote", (p) => p.sendVotes([...p.votes("prevote", 9, undefined, [0]), ...p.votes("prevote", 9, undefined, [1]).map(tampered)], "certificate")],
  ["a position that goes back", (p) => p.send("position", { height: 0, round: 0 })],
  ["too many offers", (p) => p.send("offers", { height: 1, offers: Array(9).fill({ blockId: testBlockId("a"), pushed: false }) })],
  ["a batch with a malformed list of nodes", (p) => p.sendBytes(Channel.txs, Txs.encode({ txs: [], reached: ["../x"] }).finish())],
  ["malformed evidence", (p) => p.sendBytes(Channel.evidence, Uint8Array.of(0x0a, 0x00))],
])("a peer that sends %s is dropped, and the node goes on", async (_, misbehave) => {
  const { cluster, node, puppet } = await validatorAmongPuppets();
  await misbehave(puppet);
  expect(puppet.drops).toBe(1);

  const honest = await new Puppet(cluster, node, "e".repeat(40)).start();
  expect(honest.said("position")).toMatchObject([{ height: 1, round: 0 }]);
  const block = honest.block("c");
  await honest.sendVotes(honest.votes("precommit", 0, block, [0, 1, 2]), "certificate");
  await honest.sendParts(block);
  expect(await node.height()).toBe(1);
});

test("votes for far rounds and heights are dropped unchecked, and never relayed", async () => {
  const { cluster, node, puppet } = await validatorAmongPuppets();
  await puppet.sendVotes(puppet.votes("prevote", 2, undefined, [0, 1]).map(tampered));
  await puppet.sendVotes(puppet.votes("prevote", 0, undefined, [0], { height: 2 }));
  await puppet.sendVotes(puppet.votes("prevote", 1, undefined, [2]));
  const other = await new Puppet(cluster, node, "e".repeat(40)).start();
  await other.send("position", { height: 1, round: 50 });
  expect([0, 1, 2].map((index) => other.votesOf(index).length)).toEqual([0, 0, 1]);
  expect(puppet.drops).toBe(0);
  expect(puppet.votesOf(2)).toEqual([]);
});

test("a certificate opens a far round, and the node opens it to its own peers", async () => {
  const { cluster, node, puppet } = await validatorAmongPuppets();
  await puppet.sendVotes(puppet.votes("prevote", 40, undefined, [0, 1]), "certificate");
  expect(puppet.said("position").at(-1)).toMatchObject({ height: 1, round: 40 });
  const other = await new Puppet(cluster, node, "e".repeat(40)).start();
  await other.send("position", { height: 1, round: 0 });
  expect(other.said("certificate")[0].votes.map(({ round }) => round)).toEqual([40, 40]);
});

test("an equivocator's third vote counts, and is passed on, as part of a quorum", async () => {
  const { cluster, node, puppet } = await validatorAmongPuppets();
  const block = puppet.block("a");
  await puppet.propose(0, block);
  for (const label of ["x", "y"])
    await puppet.sendVotes(puppet.votes("prevote", 0, unseen(label), [0]));
  await puppet.sendVotes(puppet.votes("prevote", 0, block, [0, 1]));
  expect(puppet.votesOf(3).map(({ type }) => type)).toEqual(["prevote"]);

  await puppet.sendVotes(
    [...puppet.votes("prevote", 0, block, [0, 1]), ...puppet.votesOf(3)],
    "certificate",
  );
  expect(puppet.votesOf(3).at(-1)).toMatchObject({ type: "precommit", blockId: block.id });
  const other = await new Puppet(cluster, node, "e".repeat(40)).start();
  await other.send("position", { height: 1, round: 0 });
  expect(other.said("certificate")[0].votes).toHaveLength(3);
});

test("the proposer's other block wins, and comes from a second peer when the first withholds it", async () => {
  const { cluster, node, puppet } = await validatorAmongPuppets();
  const winner = puppet.block("b");
  await puppet.propose(0, puppet.block("a"));
  await puppet.sendVotes(puppet.votes("precommit", 0, winner, [0, 1, 2]));
  const offers = { height: 1, offers: [{ blockId: winner.id, pushed: false }] };
  await puppet.send("offers", offers);
  const other = await new Puppet(cluster, node, "e".repeat(40)).start();
  await other.send("offers", offers);
  expect([puppet.said("want").length, other.said("want").length]).toEqual([1, 0]);

  await cluster.until(() => other.said("want").length > 0, 500);
  await other.sendParts(winner);
  expect(await node.read("b")).toBe("1");
});

// biome-ignore format: a table
test.each([
  ["application hash", { appHash: Uint8Array.of(1) }],
  ["data hash", { dataHash: new Uint8Array(32) }],
  ["validators hash", { validatorsHash: new Uint8Array(32) }],
  ["next validators hash", { nextValidatorsHash: new Uint8Array(32) }],
  ["consensus hash", { consensusHash: new Uint8Array(32) }],
  ["last results hash", { lastResultsHash: new Uint8Array(32) }],
  ["last commit hash", { lastCommitHash: new Uint8Array(32) }],
  ["evidence hash", { evidenceHash: new Uint8Array(32) }],
  ["last block id", { lastBlockId: testBlockId("a") }],
  ["another chain", { chainId: "other" }],
  ["height", { height: 2 }],
  ["time", { time: 5n * SECOND }],
  ["proposer", { proposerAddress: new Uint8Array(20) }],
  ["application version", { version: { block: 11n, app: 9n } }],
])("a proposal that is wrong in its %s gets nil, and costs its relay nothing", async (why, changes) => {
  const { node, puppet } = await validatorAmongPuppets();
  await puppet.propose(0, puppet.block("a", changes));
  expect(puppet.votesOf(3)).toMatchObject([{ type: "prevote", blockId: undefined }]);
  expect(node.context.logs.find(({ msg }) => msg === "a proposed block is invalid").why).toContain(why);
  expect([puppet.drops, node.running.replica.readiness().ready]).toEqual([0, true]);
});

test("a double vote outlives a restart and an absent evidence service, and is committed once", async () => {
  const cluster = new Cluster();
  const reported = [];
  const wrapApp = (app) => ({
    ...app,
    finalizeBlock(request) {
      reported.push(...request.misbehavior);
      return app.finalizeBlock(request);
    },
  });
  const witness = await cluster.add({ wrapApp, withEvidence: false });
  const puppet = await new Puppet(cluster, witness).start();
  const offender = puppet.validators.validators.findIndex(
    ({ publicKey }) => publicKey === cluster.keys[3].publicKey,
  );
  for (const label of ["x", "y"])
    await puppet.sendVotes(puppet.votes("prevote", 0, unseen(label), [offender]));
  await witness.stop();
  await witness.start();

  for (const node of await cluster.addMesh(2)) cluster.hub.connect(node.id, witness.id);
  await cluster.reach(3);
  expect(reported).toEqual([]);
  await witness.startEvidence();
  await cluster.reach(12);
  expect(reported).toMatchObject([
    {
      type: MisbehaviorType.DUPLICATE_VOTE,
      height: 1,
      totalVotingPower: 40n,
      validator: { address: puppet.validators.validators[offender].address, power: 10n },
    },
  ]);
});
