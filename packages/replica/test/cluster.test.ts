import { addressOf, toHex, utf8 } from "@quorate/crypto";
import { Verdict } from "@quorate/proto/abci";
import {
  BlockIdFlag,
  DEFAULT_PARAMS,
  paramsFromProto,
  publicKeyToProto,
  SECOND,
  validatorSetFromProto,
} from "@quorate/types";
import { expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";

const hashAt = async (node, height) => toHex((await node.chain.block({ height })).blockId.hash);
const roundAt = async (node, height) =>
  (await node.chain.commit({ height })).signedHeader.commit.round;
const finalizing = (change) => (app) => ({
  ...app,
  finalizeBlock: async (request) => ({ ...(await app.finalizeBlock(request)), ...change(request) }),
});

test("an idle chain makes a block a second, which all sign and agree on", async () => {
  const cluster = new Cluster();
  const nodes = await cluster.addMesh(4);
  expect(await cluster.reach(10)).toBe(10_000);
  expect(new Set(await Promise.all(nodes.map((node) => hashAt(node, 10)))).size).toBe(1);
  const { lastCommit } = await nodes[0].block(10);
  expect(lastCommit.signatures.map(({ flag }) => flag)).toEqual(Array(4).fill(BlockIdFlag.COMMIT));
});

test("a transaction is committed and proved at once, and read everywhere", async () => {
  const cluster = new Cluster();
  const nodes = await cluster.addMesh(4);
  await cluster.reach(2);
  await nodes[1].submit("name=ada");
  expect(await cluster.reach(4)).toBeLessThan(1000);
  expect(await Promise.all(nodes.map((node) => node.read("name")))).toEqual(Array(4).fill("ada"));
});

test("a block of many parts crosses sentries, which hide their validators", async () => {
  const cluster = new Cluster();
  const validators = [];
  while (validators.length < 4) validators.push(await cluster.add());
  const sentries = [];
  for (const { id } of validators) {
    const sentry = await cluster.add({ sentry: true, hides: [id] });
    cluster.hub.connect(id, sentry.id);
    if (sentries.length > 0) cluster.hub.connect(sentry.id, sentries.at(-1).id);
    sentries.push(sentry);
  }
  await cluster.reach(2);
  const value = "x".repeat(900_000);
  await sentries[0].submit(`big=${value}`);
  expect(await cluster.until(async () => (await validators[3].read("big")) === value)).toBeLessThan(
    1000,
  );
  const { peers } = await sentries[0].chain.peers({});
  expect(peers.map(({ node }) => node.id)).toEqual([sentries[1].id]);
  expect((await sentries[0].chain.status({})).validatorKey).toBeUndefined();
});

test("without one of four the chain goes on, without two it halts, and then it resumes", async () => {
  const cluster = new Cluster();
  const [a, , c, d] = await cluster.addMesh(4);
  await cluster.reach(2);
  await d.stop();
  await cluster.reach(10);
  const rounds = await Promise.all([3, 4, 5, 6, 7, 8, 9, 10].map((height) => roundAt(a, height)));
  expect(rounds.toSorted()).toEqual([0, 0, 0, 0, 0, 0, 1, 1]);

  await c.stop();
  const halted = await a.height();
  await cluster.clock.advance(60_000);
  expect(await a.height()).toBe(halted);
  expect(a.running.replica.readiness().why).toMatch(/^stuck at height/);

  await d.start();
  await cluster.reach(halted + 3);
  expect(await hashAt(d, halted + 3)).toBe(await hashAt(a, halted + 3));
});

test("a new node catches up from the first height, past a change of validators", async () => {
  const cluster = new Cluster(4, { initialHeight: 100 });
  const joiner = cluster.keys[4];
  const validatorUpdates = [{ pubKey: publicKeyToProto(joiner.publicKey), power: 5n }];
  const wrapApp = finalizing(({ height }) => (height === 102 ? { validatorUpdates } : {}));
  const [first] = await cluster.addMesh(4, { wrapApp });
  await cluster.reach(110);
  const sizeAt = async (height) =>
    (await first.chain.validators({ height })).validators.validators.length;
  expect([await sizeAt(103), await sizeAt(104)]).toEqual([4, 5]);

  const late = await cluster.add({ wrapApp });
  cluster.hub.connect(late.id, first.id);
  expect(await cluster.reach(110)).toBeLessThan(1000);
  await cluster.reach(114);
  const { signatures } = (await first.block(114)).lastCommit;
  expect(signatures[4].validatorAddress).toEqual(addressOf(joiner.publicKey));
});

test("the stored validator set of each height names that height's proposer", async () => {
  const cluster = new Cluster(3);
  cluster.genesis.validators[0].power = 17n;
  const [node] = await cluster.addMesh(3, { config: { consensus: { timeoutCommitMs: 50 } } });
  await cluster.reach(70);
  for (let height = 1; height <= 70; height++) {
    const set = validatorSetFromProto((await node.chain.validators({ height })).validators);
    expect(set.proposer.address).toEqual((await node.block(height)).header.proposerAddress);
  }
});

test("a parameter update holds from the next height", async () => {
  const cluster = new Cluster(1);
  const consensusParamUpdates = {
    block: { maxBytes: 2_000_000, maxGas: 7n },
    version: { app: 3n },
  };
  const wrapApp = finalizing(({ height }) => (height === 2 ? { consensusParamUpdates } : {}));
  const node = await cluster.add({ wrapApp });
  await cluster.reach(3);
  const gasAt = async (height) =>
    paramsFromProto((await node.chain.params({ height })).params).block.maxGas;
  expect([await gasAt(2), await gasAt(3)]).toEqual([-1n, 7n]);
  expect((await node.block(3)).header.version.app).toBe(3n);
});

test("an illegal validator update stops the node, naming the call, with nothing stored", async () => {
  const cluster = new Cluster(1);
  const validatorUpdates = [{ pubKey: publicKeyToProto(cluster.keys[0].publicKey), power: 0n }];
  const node = await cluster.add({ wrapApp: finalizing(() => ({ validatorUpdates })) });
  await cluster.clock.advance(2000);
  expect(node.context.failures[0].message).toMatch(/FinalizeBlock at height 1 is illegal.*empty/);
  expect(await node.height()).toBe(0);
});

test("a node whose application diverges stops voting, says why, and still answers", async () => {
  const cluster = new Cluster();
  const [healthy] = await cluster.addMesh(3);
  const wrapApp = finalizing(({ height }) =>
    height === 3 ? { appHash: Uint8Array.of(0xab) } : {},
  );
  const odd = await cluster.add({ wrapApp });
  cluster.hub.connect(odd.id, healthy.id);
  await cluster.reach(8, [healthy]);
  const agreed = toHex((await healthy.block(4)).header.appHash);
  expect(odd.running.replica.readiness().why).toMatch(
    new RegExp(`height 4.*application hash is "${agreed}", and this node's is "AB"`),
  );
  expect(await odd.height()).toBe(3);
});

test("a validator whose application rejects every block still follows the quorum", async () => {
  const cluster = new Cluster();
  const [peer] = await cluster.addMesh(3);
  const wrapApp = (app) => ({ ...app, processProposal: () => ({ status: Verdict.REJECT }) });
  cluster.hub.connect((await cluster.add({ wrapApp })).id, peer.id);
  await cluster.reach(5);
  const { signatures } = (await peer.block(5)).lastCommit;
  expect(signatures.map(({ flag }) => flag)).toEqual(Array(4).fill(BlockIdFlag.COMMIT));
});

test("vote extensions reach the next proposer, also after a restart, but no block", async () => {
  const params = { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight: 2n } };
  const cluster = new Cluster(4, { params });
  const seen = new Map();
  const wrapApp = (app) => ({
    ...app,
    extendVote: ({ height }) => ({ voteExtension: utf8(`at ${height}`) }),
    prepareProposal(request) {
      const texts = request.localLastCommit.votes.map((vote) =>
        Buffer.from(vote.voteExtension).toString(),
      );
      seen.set(request.height, texts.filter(Boolean));
      return app.prepareProposal(request);
    },
  });
  const nodes = await cluster.addMesh(4, { wrapApp });
  await cluster.reach(3);
  for (const node of nodes) await node.stop();
  for (const node of nodes) await node.start();
  await cluster.reach(4);
  expect(seen.get(2)).toEqual([]);
  expect(seen.get(3)).toEqual(Array(4).fill("at 2"));
  expect(seen.get(4).slice(0, 3)).toEqual(Array(3).fill("at 3"));
  expect((await nodes[0].block(4)).lastCommit.signatures[0].extension).toHaveLength(0);
});

test("without empty blocks the chain idles once its state is proved, and a transaction wakes it", async () => {
  const cluster = new Cluster();
  const [node] = await cluster.addMesh(4, { config: { consensus: { createEmptyBlocks: false } } });
  await cluster.clock.advance(60_000);
  const idle = await node.height();
  expect(idle).toBeLessThan(3);
  await node.submit("a=1");
  await cluster.clock.advance(60_000);
  // The transaction's block, the one that proves it, and one that proves that block's results.
  expect(await node.height()).toBe(idle + 3);
  await cluster.clock.advance(3_600_000);
  expect(await node.height()).toBe(idle + 4);
});

test("an explicit timeout_commit holds however much is pending", async () => {
  const cluster = new Cluster(1);
  const node = await cluster.add({ config: { consensus: { timeoutCommitMs: 5000 } } });
  await cluster.reach(1);
  await node.submit("a=1");
  expect(await cluster.reach(2)).toBe(5000);
});

test("the first block waits for the genesis time", async () => {
  const cluster = new Cluster(1);
  cluster.genesis.time += 90n * SECOND;
  await cluster.add();
  expect(await cluster.reach(1)).toBe(90_000);
});

test("a transaction that the application never proposes does not set the chain racing", async () => {
  const cluster = new Cluster(1);
  const node = await cluster.add({
    wrapApp: (app) => ({ ...app, prepareProposal: () => ({ txs: [] }) }),
  });
  await cluster.reach(1);
  await node.submit("a=1");
  await cluster.clock.advance(10_000);
  expect(await node.height()).toBeLessThan(35);
});
