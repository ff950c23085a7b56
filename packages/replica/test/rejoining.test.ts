import { addressOf, utf8 } from "@quorate/crypto";
import { createMemoryDisk } from "@quorate/storage";
import { testBlockId } from "@quorate/testkit";
import { DEFAULT_PARAMS } from "@quorate/types";
import { expect, onTestFinished, test } from "vitest";
import { BLANK_SIGNING_RECORD } from "../src/index.ts";
import { WAL_PATH } from "../src/wal/log.ts";
import { recover } from "../src/wal/recovery.ts";
import { Cluster, RECORD_PATH } from "./support/cluster.ts";
import { validatorAmongPuppets } from "./support/puppet.ts";

const recordOf = async (node) =>
  JSON.parse(Buffer.from(await node.disk.read(RECORD_PATH)).toString());

async function restart({ cluster, node, puppet }, meanwhile = async () => {}) {
  await node.stop();
  await meanwhile();
  await cluster.clock.advance(0);
  await node.start();
  await cluster.until(() => puppet.link);
  await puppet.send("position", { height: 1, round: 3 });
}

test("a validator restored from an old backup signs nothing alone, nor at any old height", async () => {
  const cluster = new Cluster();
  const [restored, ...others] = await cluster.addMesh(4);
  await cluster.reach(8);
  for (const node of cluster.nodes) await node.stop();

  const disk = createMemoryDisk();
  await disk.replace(RECORD_PATH, utf8(BLANK_SIGNING_RECORD));
  const signedHeights = [];
  const replace = (path, bytes) => {
    if (path === RECORD_PATH)
      signedHeights.push(Number(JSON.parse(Buffer.from(bytes).toString()).height));
    return disk.replace(path, bytes);
  };
  restored.disk = { ...disk, replace };
  await restored.start();
  await cluster.clock.advance(30_000);
  for (const node of others) await node.start();
  await cluster.reach(11);
  expect(Math.min(...signedHeights)).toBe(9);
});

test("a peer that claims a great height and proves nothing delays the first vote only so long", async () => {
  const { cluster, node, puppet } = await validatorAmongPuppets();
  await puppet.send("position", { height: 1_000_000, round: 0 });
  // Three seconds for the claim, and three for the proposal that does not come.
  expect(await cluster.until(async () => (await recordOf(node)).height === "1")).toBe(6000);
});

test("with a stale signing record, the log still keeps a validator from voting twice", async () => {
  const scene = await validatorAmongPuppets();
  const { node, puppet } = scene;
  const block = puppet.block("a");
  await puppet.propose(0, block);
  await restart(scene, () => node.disk.replace(RECORD_PATH, utf8(BLANK_SIGNING_RECORD)));
  await puppet.propose(0, puppet.block("b"));
  await scene.cluster.clock.advance(10_000);
  expect(puppet.votesOf(3)).toMatchObject([{ type: "prevote", round: 0, blockId: block.id }]);
});

test.each([
  [1, 0, /this key signed height 3/],
  [1, 1, undefined],
  [2, 1, /this key signed height 3/],
])(
  "a look-back of %i, after %i blocks without this key, finds %s",
  async (lookBack, missed, found) => {
    const cluster = new Cluster();
    const nodes = await cluster.addMesh(4);
    await cluster.reach(3);
    const { proposerAddress } = (await nodes[0].block(3)).header;
    const node = nodes.find(({ key }) =>
      Buffer.from(addressOf(key.publicKey)).equals(proposerAddress),
    );
    await node.stop();
    await cluster.reach(3 + missed);
    node.config = { consensus: { doubleSignCheckHeight: lookBack } };
    await node.start();
    await cluster.clock.advance(1500);
    expect(node.context.failures.map(({ message }) => message)).toEqual(
      found ? [expect.stringMatching(found)] : [],
    );
  },
);

test("a validator whose chain was rolled back takes up its lock at the height that it had reached", async () => {
  const cluster = new Cluster();
  const stall = new Promise((release) => onTestFinished(release));
  const stallAt3 = (app) => ({
    ...app,
    async extendVote(request) {
      if (request.height === 3) await stall;
      return app.extendVote(request);
    },
  });
  cluster.genesis.params = { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight: 1n } };
  const others = await cluster.addMesh(3, { wrapApp: stallAt3 });
  const node = await cluster.add();
  cluster.hub.connect(node.id, others[0].id);
  await cluster.reach(2);
  await cluster.until(
    async () => (await recordOf(node)).height === "3" && (await recordOf(node)).step === 3,
  );
  const record = await recordOf(node);
  await node.stop();
  for (const path of ["data/chain", "data/kvstore"]) await node.disk.remove(path);
  await node.start();
  await cluster.reach(2, [node]);
  await cluster.clock.advance(20_000);

  // Starting the height afresh would have asked the signer for a prevote, which it refuses.
  expect(node.context.logs.filter(({ msg }) => msg === "the signer refused")).toEqual([]);
  expect(await recordOf(node)).toEqual(record);
  const lastSigned = { height: 3, round: 0, step: "precommit", blockId: testBlockId("a") };
  expect(recover(1, [], lastSigned)).toMatchObject({ height: 3, state: { locked: { round: 0 } } });
});

test.each([
  ["hash", (id) => ({ ...id, hash: testBlockId("x").hash })],
  ["part count", (id) => ({ ...id, parts: { ...id.parts, total: 2 } })],
])(
  "a proposal of a stored block's parts under a false %s does not upset a restart",
  async (_, falsify) => {
    const scene = await validatorAmongPuppets();
    const { cluster, puppet } = scene;
    const block = puppet.block("a");
    await puppet.send("proposal", puppet.proposal(1, { id: falsify(block.id) }));
    await puppet.propose(0, block);
    await restart(scene);
    await puppet.sendVotes(puppet.votes("precommit", 1, undefined, [0, 1]), "certificate");
    const prevote = () => puppet.votesOf(3).find(({ round }) => round === 1);
    await cluster.until(prevote);
    expect(prevote().blockId).toBeUndefined();
  },
);

test.each([
  [0, false],
  [1, true],
])(
  "without its log past round 0, and told to forget at height %i, a fresh prevote is %s",
  async (height, given) => {
    const scene = await validatorAmongPuppets({
      config: { consensus: { unsafeForgetLockAtHeight: height } },
    });
    const { node, puppet } = scene;
    await puppet.sendVotes(puppet.votes("precommit", 1, undefined, [0, 1]), "certificate");
    await puppet.propose(1, puppet.block("a"));
    await restart(scene, () => node.disk.remove(WAL_PATH));
    await puppet.sendVotes(puppet.votes("precommit", 2, undefined, [0, 1]), "certificate");
    await puppet.propose(2, puppet.block("b"));
    expect(puppet.votesOf(3).find(({ round }) => round === 2).blockId !== undefined).toBe(given);
    expect(node.context.logs.some(({ level, msg }) => level === "warn" && /lock/.test(msg))).toBe(
      true,
    );
  },
);

test("a validator whose commit wait costs it its turns says so, in the log and in a metric", async () => {
  const cluster = new Cluster();
  const others = await cluster.addMesh(3);
  const slow = await cluster.add({ config: { consensus: { timeoutCommitMs: 4500 } } });
  for (const { id } of others) cluster.hub.connect(slow.id, id);
  await cluster.reach(10);
  const warning = slow.context.logs.find(({ msg }) => msg === "missed a turn to propose");
  expect(warning).toMatchObject({
    timeoutCommitMs: 4500,
    why: expect.stringContaining("timeout_commit"),
  });
  expect(await slow.context.metrics.metrics()).toMatch(
    /missed_proposals_total\{cause="not-\w+"\} [1-9]/,
  );
});
