import { forkFromProto, verifyFork } from "@quorate/forks";
import { signCommit, testBlockId } from "@quorate/testkit";
import {
  commitToProto,
  DEFAULT_PARAMS,
  initialValidatorSet,
  publicKeyToProto,
  SECOND,
} from "@quorate/types";
import { expect, onTestFinished, test, vi } from "vitest";
import { History } from "../src/chain/history.ts";
import { CHAIN_ID, Cluster, RECORD_PATH } from "./support/cluster.ts";
import { Puppet } from "./support/puppet.ts";

const forkHeightOf = async (node) => (await node.chain.status({})).forkHeight;
const validatorsOf = (cluster) => initialValidatorSet(cluster.genesis.validators);

function commitOf(cluster, label, { chainId = CHAIN_ID, ...content } = {}) {
  const signed = { height: 2, blockId: testBlockId(label), timestamp: 5n, ...content };
  return commitToProto(signCommit(chainId, cluster.keys, validatorsOf(cluster), signed));
}

function forged(commit) {
  const [first, ...rest] = commit.signatures;
  return { ...commit, signatures: [{ ...first, signature: rest[0].signature }, ...rest] };
}

function allHalted(cluster, nodes, height) {
  return cluster.until(async () =>
    (await Promise.all(nodes.map(forkHeightOf))).every((found) => found === height),
  );
}

/** Validators 2 and 3 run on both sides, so each side has a quorum. */
async function twoBranches(cluster, options) {
  const [a, b] = [await cluster.add(options), await cluster.add(options)];
  const twins = [];
  for (const [index, key] of [2, 3, 2, 3].map((at) => cluster.keys[at]).entries()) {
    const twin = await cluster.add({ key, ...options });
    await twin.stop();
    twin.id = String(index).repeat(40);
    await twin.start();
    twins.push(twin);
  }
  const link = (nodes) => {
    for (const [at, node] of nodes.entries()) {
      for (const other of nodes.slice(at + 1)) cluster.hub.connect(node.id, other.id);
    }
  };
  link([a, twins[0], twins[1]]);
  link([b, twins[2], twins[3]]);
  return { a, b, twins };
}

test.each([
  ["are level", 0, false],
  ["are far apart", 12, false],
  ["have had other validators since", 12, true],
])(
  "nodes on branches that %s halt when they meet, on the first rival commit",
  async (_, lead, changes) => {
    const cluster = new Cluster();
    const update = { pubKey: publicKeyToProto(cluster.keys[8].publicKey), power: 1n };
    const wrapApp = (app) => ({
      ...app,
      finalizeBlock: async (request) => ({
        ...(await app.finalizeBlock(request)),
        validatorUpdates: request.txs.some((tx) => tx[0] === "+".charCodeAt(0)) ? [update] : [],
      }),
    });
    const { a, b, twins } = await twoBranches(cluster, { wrapApp });
    await cluster.reach(2);
    await Promise.all([a.submit(changes ? "+=a" : "side=a"), b.submit("side=b")]);
    await cluster.reach(8);
    await twins[2].stop();
    await cluster.reach((await b.height()) + lead, [a]);
    await twins[0].stop();
    expect((await a.chain.validators({ height: 0 })).validators.validators).toHaveLength(
      changes ? 5 : 4,
    );
    const idsOf = async (node) => (await node.chain.blockMetas({ first: 1, last: 8 })).metas;
    const [ofA, ofB] = [await idsOf(a), await idsOf(b)];
    const first = ofA.findIndex(
      ({ blockId }, at) => `${blockId.hash}` !== `${ofB[at].blockId.hash}`,
    );

    cluster.hub.connect(a.id, b.id);
    await allHalted(cluster, [a, b, twins[1], twins[3]], first + 1);
    const fork = forkFromProto((await b.chain.fork({})).fork);
    verifyFork(fork);
    expect(fork.commits.map(({ blockId }) => blockId)).toEqual([
      ofB[first].blockId,
      ofA[first].blockId,
    ]);
    for (const { context } of [a, b]) {
      expect(await context.metrics.metrics()).toContain("quorate_consensus_peers_banned_total 0");
    }
  },
);

test("a commit shown to one node halts all, for good, and they still serve reads", async () => {
  const cluster = new Cluster();
  const nodes = await cluster.addMesh(4);
  await cluster.reach(4);
  await nodes[0].chain.showCommit(commitOf(cluster, "rival"));
  await allHalted(cluster, nodes, 2);
  const positions = () =>
    Promise.all(
      nodes.map(async (node) => [await node.height(), await node.disk.read(RECORD_PATH)]),
    );
  const atHalt = await positions();

  await cluster.clock.advance(30_000);
  for (const node of nodes) await node.stop();
  for (const node of nodes) await node.start();
  await cluster.clock.advance(30_000);
  expect(await positions()).toEqual(atHalt);
  expect(nodes[1].running.replica.readiness()).toEqual({
    ready: false,
    why: expect.stringContaining("forked at height 2"),
  });
  expect((await nodes[1].block(3)).header.height).toBe(3);

  const latecomer = await cluster.add({ sentry: true });
  cluster.hub.connect(latecomer.id, nodes[1].id);
  await allHalted(cluster, [latecomer], 2);
  expect(await latecomer.height()).toBeGreaterThanOrEqual(1);

  await nodes[2].chain.showCommit(commitOf(cluster, "later", { height: 3 }));
  expect(await forkHeightOf(nodes[2])).toBe(2);
  await nodes[2].chain.showCommit(commitOf(cluster, "earlier", { height: 1 }));
  await allHalted(cluster, cluster.nodes, 1);
});

test("nothing less than a valid rival commit within the evidence period halts a node", async () => {
  const evidence = { ...DEFAULT_PARAMS.evidence, maxAgeNumBlocks: 3n, maxAgeDuration: SECOND };
  const cluster = new Cluster(4, { params: { ...DEFAULT_PARAMS, evidence } });
  const [node] = await cluster.addMesh(4);
  await cluster.reach(8);
  const height = await node.height();
  const at = (changes) => commitOf(cluster, "rival", { height, ...changes });
  const own = (await node.chain.commit({ height })).signedHeader.commit;
  for (const [commit, why] of [
    [forged(at({})), "wrong signature"],
    [at({ chainId: "another" }), "wrong signature"],
    [at({ absent: [0, 1] }), "needs more than two thirds"],
    [at({ nil: [0, 1] }), "needs more than two thirds"],
    [{ ...at({}), signatures: at({}).signatures.slice(1) }, "3 slots for 4"],
    [at({ blockId: own.blockId, round: 7 }), "own block"],
    [at({ blockId: { ...own.blockId, hash: new Uint8Array() } }), "block hash"],
    [at({ height: height + 1 }), `this node is at ${height}`],
    [at({ height: 2 }), "outside the evidence period"],
  ]) {
    await expect(node.chain.showCommit(commit)).rejects.toMatchObject({
      code: "invalid",
      message: expect.stringContaining(why),
    });
  }
  await cluster.reach(height + 2);
  expect(await forkHeightOf(node)).toBeUndefined();
});

test.each([
  ["a forged commit", (cluster) => ({ second: forged(commitOf(cluster, "y")) }), 1],
  ["a weak commit", (cluster) => ({ second: commitOf(cluster, "y", { absent: [0, 1] }) }), 1],
  ["one block twice", (cluster) => ({ second: commitOf(cluster, "x", { round: 1 }) }), 1],
  ["two heights", (cluster) => ({ second: commitOf(cluster, "y", { height: 1 }) }), 1],
  ["one commit", () => ({ second: undefined }), 1],
  ["other validators", () => ({ validatorsHash: new Uint8Array(32) }), 0],
])("a peer's fork of %s halts nobody", async (_, change, drops) => {
  const cluster = new Cluster();
  const [node] = await cluster.addMesh(4);
  await cluster.reach(3);
  const puppet = await new Puppet(cluster, node).start();
  const [first, second] = ["x", "y"].map((label) => commitOf(cluster, label));
  const validatorsHash = validatorsOf(cluster).hash;
  await puppet.send("fork", { validatorsHash, first, second, ...change(cluster) });
  await cluster.reach(5, cluster.nodes);
  expect([puppet.drops, await forkHeightOf(node)]).toEqual([drops, undefined]);
});

test("a fork of other validators, for which nobody is banned, has no validator set read", async () => {
  const cluster = new Cluster(1);
  const node = await cluster.add();
  await cluster.reach(3);
  const puppet = await new Puppet(cluster, node).start();
  const reads = vi.spyOn(History.prototype, "validatorsAt");
  onTestFinished(() => reads.mockRestore());
  for (const height of [2, (await node.height()) + 1]) {
    const [first, second] = ["x", "y"].map((label) => commitOf(cluster, label, { height }));
    await puppet.send("fork", { validatorsHash: new Uint8Array(32), first, second });
  }
  expect([puppet.drops, reads.mock.calls]).toEqual([0, []]);
});

test("a peer that only claims another branch is sent no votes, and holds nothing up", async () => {
  const cluster = new Cluster();
  const [node] = await cluster.addMesh(4);
  await cluster.reach(3);
  const puppet = await new Puppet(cluster, node).start();
  await puppet.send("position", { height: 3, round: 0, parentHash: new Uint8Array(32) });
  await cluster.reach(15, cluster.nodes);
  expect(new Set(puppet.heard.map(({ $case }) => $case))).toEqual(new Set(["position"]));
  expect(node.context.logs).toContainEqual(expect.objectContaining({ peer: puppet.id, height: 2 }));
  expect(await forkHeightOf(node)).toBeUndefined();
});
