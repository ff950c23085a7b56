import { toHex, utf8 } from "@quorate/crypto";
import { expect, test } from "vitest";
import { WAL_PATH } from "../src/wal/log.ts";
import { Cluster, RECORD_PATH } from "./support/cluster.ts";
import { KillSwitch } from "./support/kill-switch.ts";
import { validatorAmongPuppets } from "./support/puppet.ts";

/** A stopped validator that prevoted and precommitted a block, and its files after each vote. */
async function crashedValidator() {
  const scene = await validatorAmongPuppets({ withEvidence: false });
  const { node, puppet } = scene;
  const files = async () => ({
    log: await node.disk.read(WAL_PATH),
    record: await node.disk.read(RECORD_PATH),
  });
  const block = puppet.block("a");
  await puppet.propose(0, block);
  const prevoted = await files();
  await puppet.sendVotes(puppet.votes("prevote", 0, block, [0, 1]));
  const precommitted = await files();
  const [prevote, precommit] = puppet.votesOf(3);
  expect(precommit).toMatchObject({ type: "precommit", blockId: block.id });
  await stop(scene);
  return { ...scene, block, prevoted, precommitted, prevote, precommit };
}

async function stop({ cluster, node }) {
  await node.stop();
  await cluster.clock.advance(0);
}

async function start({ cluster, node, puppet }) {
  await node.start();
  await cluster.until(() => puppet.link);
  await puppet.send("position", { height: 1, round: 0 });
}

async function putFiles({ node }, log, record) {
  await node.disk.replace(WAL_PATH, log);
  await node.disk.replace(RECORD_PATH, record);
}

const signaturesOf = (votes) => votes.map(({ signature }) => toHex(signature));

test("with its last record cut at any byte, a log keeps the rest, and the precommit stands", async () => {
  const scene = await crashedValidator();
  const { node, puppet, prevoted, precommitted, precommit } = scene;
  const nilPrevotes = puppet.votes("prevote", 0, undefined, [0, 1, 2]);
  expect(precommitted.log.length).toBeGreaterThan(prevoted.log.length);
  for (let cut = prevoted.log.length; cut < precommitted.log.length; cut++) {
    await putFiles(scene, precommitted.log.subarray(0, cut), precommitted.record);
    await start(scene);
    expect(Buffer.compare(await node.disk.read(WAL_PATH), prevoted.log)).toBe(0);
    expect(puppet.said("proposal")).toHaveLength(1);
    // These would have a validator that had forgotten its precommit sign one for nil.
    await puppet.sendVotes(nilPrevotes);
    expect(signaturesOf(puppet.votesOf(3))).toEqual(signaturesOf([precommit]));
    expect(node.context.failures).toEqual([]);
    await stop(scene);
  }
}, 300_000);

test("a validator whose last record is cut is still locked", async () => {
  const scene = await crashedValidator();
  const { puppet, precommitted } = scene;
  await putFiles(scene, precommitted.log.subarray(0, -1), precommitted.record);
  await start(scene);
  await puppet.send("position", { height: 1, round: 1 });
  await puppet.sendVotes(puppet.votes("precommit", 1, undefined, [0, 1]), "certificate");
  await puppet.propose(1, puppet.block("b"));
  expect(puppet.votesOf(3).at(-1)).toMatchObject({ type: "prevote", round: 1, blockId: undefined });
});

test("a second crash, at any write from the repair of a torn log to the next vote, is survived", async () => {
  const scene = await crashedValidator();
  const { node, puppet, block, prevoted, precommitted, prevote } = scene;
  const { disk } = node;
  const prevotes = puppet.votes("prevote", 0, block, [0, 1]);
  const kills = [];
  for (let steps = 0; steps < 5; steps++) {
    // The first crash tore the precommit's record, so the precommit was never signed.
    await putFiles(scene, precommitted.log.subarray(0, -9), prevoted.record);
    const killSwitch = new KillSwitch();
    killSwitch.killAfter(steps);
    node.disk = killSwitch.guard(disk);
    await start(scene).then(
      () => puppet.sendVotes(prevotes),
      (error) => expect(error.message).toBe("killed"),
    );
    kills.push(killSwitch.killedAt);
    await stop(scene);

    node.disk = disk;
    await start(scene);
    await puppet.sendVotes(prevotes);
    const own = puppet.votesOf(3);
    expect(own).toMatchObject([prevote, { type: "precommit", round: 0, blockId: block.id }]);
    await stop(scene);
  }
  expect(kills).toEqual([
    "write data/chain",
    `truncate ${WAL_PATH}`,
    // The prevote's record is made durable again before the prevote is repeated.
    `replace ${RECORD_PATH}`,
    `sync ${WAL_PATH}`,
    `replace ${RECORD_PATH}`,
  ]);
});

/** One validator, with a write in every block, that is killed `steps` into its third height. */
async function runKilledAfter(steps) {
  const cluster = new Cluster(1);
  const node = await cluster.add({ withEvidence: false });
  await node.stop();
  const { disk } = node;
  const committed = [];
  let killSwitch = new KillSwitch();
  node.disk = killSwitch.guard(disk);
  node.wrapApp = (app) => {
    let finalized = 0;
    return {
      ...app,
      // It stores each commit at once, as an external application does.
      holdWrites: undefined,
      prepareProposal: ({ height }) => ({ txs: [utf8(`height=${height}`)] }),
      finalizeBlock(request) {
        killSwitch.step("FinalizeBlock");
        finalized = request.height;
        return app.finalizeBlock(request);
      },
      async commit(request) {
        const response = await app.commit(request);
        committed.push(finalized);
        killSwitch.step("Commit's answer");
        return response;
      },
    };
  };
  // An explicit pause keeps the chain from racing to prove each block's write.
  node.config = { consensus: { timeoutCommitMs: 1000 } };
  await node.start();
  await cluster.reach(2);
  killSwitch.killAfter(steps);
  await cluster.clock.advance(1000);
  const { killedAt } = killSwitch;
  await node.stop();

  killSwitch = new KillSwitch();
  node.disk = disk;
  await node.start();
  await cluster.reach(5);
  const appHash = toHex((await node.block(5)).header.appHash);
  await node.stop();
  return { killedAt, outcome: { appHash, committed } };
}

test("a kill at any step of a height gives the same hash, and commits no height twice", async () => {
  const { outcome: unharmed } = await runKilledAfter(Number.POSITIVE_INFINITY);
  expect(unharmed.committed).toEqual([1, 2, 3, 4, 5]);
  const kills = [];
  for (;;) {
    const { killedAt, outcome } = await runKilledAfter(kills.length);
    if (!killedAt) break;
    kills.push(killedAt);
    expect(outcome, `killed at step ${kills.length}, ${killedAt}`).toEqual(unharmed);
  }
  const [stage, save] = ["write data/chain", "write data/chain"];
  expect(kills.filter((step) => !step.includes(WAL_PATH) && !step.includes(RECORD_PATH))).toEqual([
    stage,
    "FinalizeBlock",
    save,
    "write data/kvstore",
    "Commit's answer",
  ]);
});
