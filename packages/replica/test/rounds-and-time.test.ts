import { signCommit } from "@quorate/testkit";
import {
  initialValidatorSet,
  MILLISECOND,
  publicKeyToProto,
  rotateProposer,
  SECOND,
  validatorSetFromProto,
} from "@quorate/types";
import { expect, test } from "vitest";
import { CHAIN_ID, Cluster } from "./support/cluster.ts";
import { ScriptedChain } from "./support/scripted-chain.ts";

const HOUR = 3600n * SECOND;

function clusterOf(powers) {
  const cluster = new Cluster(powers.length);
  for (const [index, power] of powers.entries()) cluster.genesis.validators[index].power = power;
  return cluster;
}

test("the wait for a proposal grows with the round, and is reset at the next height", async () => {
  const consensus = { timeoutProposeMs: 2000, timeoutProposeDeltaMs: 500, timeoutCommitMs: 0 };
  const script = await ScriptedChain.start({ config: { consensus } });
  const { cluster, puppet } = script;
  const waitMs = (height, round) =>
    cluster.until(() => script.ownVote({ type: "prevote", height, round }));
  expect(await waitMs(1, 0)).toBe(2000);
  await puppet.send("position", { height: 1, round: 3 });
  await puppet.sendVotes(puppet.votes("prevote", 3, undefined, [0, 1]), "certificate");
  expect(await waitMs(1, 3)).toBe(3500);
  await script.commit({ round: 3 });
  expect(await waitMs(2, 0)).toBe(2000);
});

test.each(["the genesis", "InitChain"])(
  "validators from %s propose in one order, through failed rounds and restarts",
  async (source) => {
    const cluster = clusterOf([13n, 12n, 7n, 11n]);
    const members = cluster.genesis.validators;
    const validators = members
      .map(({ publicKey, power }) => ({ pubKey: publicKeyToProto(publicKey), power }))
      .reverse();
    const naming = (app) => ({
      ...app,
      initChain: async (request) => ({ ...(await app.initChain(request)), validators }),
    });
    if (source === "InitChain") cluster.genesis.validators = [];
    // The fourth stays offline, so each of its turns fails, and every other node is needed.
    const nodes = await cluster.addMesh(3, source === "InitChain" ? { wrapApp: naming } : {});

    let expected = initialValidatorSet(members);
    const rounds = [];
    for (let height = 1; height <= 8; height++) {
      await cluster.reach(height);
      await nodes[1].stop();
      await nodes[1].start();
      for (const { chain } of nodes) {
        const stored = validatorSetFromProto((await chain.validators({ height })).validators);
        expect(stored).toEqual(expected);
      }
      const { header, commit } = (await nodes[0].chain.commit({ height })).signedHeader;
      const next = rotateProposer(expected);
      expect(header.proposerAddress).toEqual([expected, next][commit.round].proposer.address);
      rounds.push(commit.round);
      expected = next;
    }
    expect(rounds).toEqual([0, 0, 1, 0, 0, 0, 1, 0]);
  },
);

test.each([
  ["counts", 2n, /^prevoted$/],
  ["leaves out", 3n, /^nil: the block's time is not/],
])("a block whose time %s the nil precommit", async (_, seconds, verdict) => {
  const script = await ScriptedChain.start();
  await script.commit();
  const { keys, genesis } = script.chain;
  const { validators, blockId } = script.chain.at(1);
  const timestamp = (index) => genesis.time + BigInt(index + 1) * SECOND;
  const content = { height: 1, blockId, timestamp, nil: [0], absent: [4] };
  const lastCommit = signCommit(CHAIN_ID, keys, validators, content);
  const time = genesis.time + seconds * SECOND;
  expect(
    await script.verdictOn(({ header }) => ({ lastCommit, header: { ...header, time } })),
  ).toMatch(verdict);
});

test.each([
  ["behind", -HOUR],
  ["ahead", HOUR],
])("block time follows power, and rises, with a light validator an hour %s", async (_, skew) => {
  const cluster = clusterOf([40n, 10n, 10n, 9n]);
  const nodes = await cluster.addMesh(4, { config: { consensus: { timeoutCommitMs: 1000 } } });
  await cluster.reach(1);
  // The heaviest holds the median, although by heads it would be one of the next two.
  const skews = [30n * MILLISECOND, 10n * MILLISECOND, 20n * MILLISECOND, skew];
  for (const [index, node] of nodes.entries()) node.clockSkew = skews[index];
  await cluster.reach(2);
  let lastTime = (await nodes[0].block(2)).header.time;
  for (let height = 3; height <= 10; height++) {
    const votedAt = cluster.clock.now();
    await cluster.reach(height);
    const { header, lastCommit } = await nodes[0].block(height);
    expect(lastCommit.signatures[3].signature).toHaveLength(64);
    expect(header.time).toBe(votedAt + skews[0]);
    expect(header.time).toBeGreaterThan(lastTime);
    lastTime = header.time;
  }
});

test("two minutes of fast blocks keep block time within a block of the clock", async () => {
  const cluster = new Cluster(1);
  const config = { consensus: { timeoutCommitMs: 200 } };
  const node = await cluster.add({ config, withEvidence: false });
  await cluster.clock.advance(120_000);
  expect(await node.height()).toBe(600);
  expect(cluster.clock.now() - (await node.block(600)).header.time).toBe(200n * MILLISECOND);
});

test.each([
  ["at", 0n, /^prevoted$/],
  ["beyond", MILLISECOND, /^nil: it is dated 2025-.*, and this node's clock says 2025-/],
])("a block dated %s block_time_tolerance", async (_, excess, verdict) => {
  const script = await ScriptedChain.start({
    config: { consensus: { blockTimeToleranceMs: 5000 } },
  });
  const { cluster, chain, node, puppet } = script;
  await script.commit({
    interval: cluster.clock.now() - chain.genesis.time + 5n * SECOND + excess,
  });
  expect(await script.verdictOn()).toMatch(verdict);

  // The node's clock may be the wrong one, so it still follows a quorum.
  const block = { id: chain.at(2).blockId };
  const precommits = puppet.votes("precommit", 0, block, [0, 1, 2], { height: 2 });
  await puppet.sendVotes(precommits, "certificate");
  expect(await node.height()).toBe(2);
});

test("without empty blocks, a changing application hash keeps making blocks until it settles", async () => {
  const cluster = new Cluster(1);
  const wrapApp = (app) => ({
    ...app,
    finalizeBlock: async (request) => ({
      ...(await app.finalizeBlock(request)),
      appHash: Uint8Array.of(Math.min(request.height, 10)),
    }),
  });
  const node = await cluster.add({ wrapApp, config: { consensus: { createEmptyBlocks: false } } });
  expect(await cluster.reach(11)).toBeLessThanOrEqual(11_000);
  await cluster.clock.advance(60_000);
  expect(await node.height()).toBe(11);
});
