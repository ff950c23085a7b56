import { verifyPolka } from "@quorate/forks";
import { signCommit, testBlockId } from "@quorate/testkit";
import {
  commitFromProto,
  commitToProto,
  DEFAULT_PARAMS,
  initialValidatorSet,
  SECOND,
} from "@quorate/types";
import { expect, test } from "vitest";
import { CHAIN_ID, Cluster } from "./support/cluster.ts";
import { validatorAmongPuppets } from "./support/puppet.ts";

/** The rounds of the polkas that the node's site gives, all verified. */
async function roundsJustified(node, height, blockId, fromRound = 0) {
  const { polkas } = await node.chain.justifications({ height, blockId, fromRound });
  const validators = initialValidatorSet(node.cluster.genesis.validators);
  return polkas.map(commitFromProto).map((polka) => {
    verifyPolka(polka, { chainId: CHAIN_ID, height, validators });
    expect(polka.blockId).toEqual(blockId);
    return polka.round;
  });
}

/** The validator precommits A in round 0, and prevotes B in round 2 on a polka of round 1. */
async function leftItsLock() {
  const { cluster, node, puppet } = await validatorAmongPuppets();
  const [a, b] = [puppet.block("a"), puppet.block("b")];
  await puppet.propose(0, a);
  await puppet.sendVotes(puppet.votes("prevote", 0, a, [0, 1]));
  await puppet.sendVotes(puppet.votes("precommit", 2, undefined, [0, 1]), "certificate");
  await puppet.sendVotes(puppet.votes("prevote", 1, b, [0, 1, 2]), "certificate");
  await puppet.send("position", { height: 1, round: 2 });
  await puppet.propose(2, b, 1);
  expect(puppet.votesOf(3).filter(({ blockId }) => blockId)).toMatchObject([
    { type: "prevote", round: 0, blockId: a.id },
    { type: "precommit", round: 0, blockId: a.id },
    { type: "prevote", round: 2, blockId: b.id },
  ]);
  const answers = async () => [
    await roundsJustified(node, 1, a.id),
    await roundsJustified(node, 1, b.id),
    await roundsJustified(node, 1, b.id, 2),
  ];
  const restart = async () => {
    await node.stop();
    await node.start();
    await cluster.until(() => puppet.link);
  };
  return { cluster, node, puppet, a, b, answers, restart };
}

test("the polkas behind a precommit and a departure outlive a restart, and the decision", async () => {
  const { cluster, puppet, b, answers, restart } = await leftItsLock();
  await restart();
  expect(await answers()).toEqual([[0], [1], []]);
  await puppet.sendVotes(puppet.votes("precommit", 2, b, [0, 1, 2]), "certificate");
  await puppet.sendParts(b);
  await cluster.reach(1);
  await restart();
  expect(await answers()).toEqual([[0], [1], []]);
});

test("a validator that halts before it decides keeps them too", async () => {
  const { cluster, node, puppet, a, b, answers, restart } = await leftItsLock();
  const [first, second] = [a, b].map(({ id: blockId }, round) => {
    const content = { height: 1, round: 2 * round, blockId, timestamp: 5n };
    return commitToProto(signCommit(CHAIN_ID, cluster.keys, puppet.validators, content));
  });
  await puppet.send("fork", { validatorsHash: puppet.validators.hash, first, second });
  await restart();
  expect(await node.chain.status({})).toMatchObject({ forkHeight: 1, latest: undefined });
  expect(await answers()).toEqual([[0], [1], []]);
});

test("a sentry gives its hidden validator's, and none while that is cut off", async () => {
  const cluster = new Cluster(1);
  const validator = await cluster.add();
  const sentry = await cluster.add({ sentry: true, hides: [validator.id] });
  cluster.hub.connect(validator.id, sentry.id);
  await cluster.reach(3);
  const { blockId } = await sentry.chain.block({ height: 2 });
  const ask = async () =>
    (await Promise.all([roundsJustified(sentry, 2, blockId), cluster.clock.advance(10)]))[0];
  expect(await ask()).toEqual([0]);

  const flood = Array.from({ length: 20 }, (_, at) => roundsJustified(sentry, 2, blockId, at));
  const [outcomes] = await Promise.all([Promise.allSettled(flood), cluster.clock.advance(10)]);
  expect(outcomes.filter(({ reason }) => reason?.code === "unavailable")).toHaveLength(12);

  cluster.hub.disconnect(validator.id, sentry.id);
  await cluster.clock.advance(0);
  expect(await ask()).toEqual([]);
});

test("the public cannot crowd out a waiting question, or one about the halting fork", async () => {
  const cluster = new Cluster(1);
  const validator = await cluster.add();
  const sentry = await cluster.add({ sentry: true, hides: [validator.id] });
  cluster.hub.connect(validator.id, sentry.id);
  await cluster.reach(3);
  const idAt = async (height) => (await sentry.chain.block({ height })).blockId;
  const [first, own, rival] = [await idAt(1), await idAt(2), testBlockId("rival")];
  const content = { height: 2, round: 3, blockId: rival, timestamp: 5n };
  const validators = initialValidatorSet(cluster.genesis.validators);
  await sentry.chain.showCommit(
    commitToProto(signCommit(CHAIN_ID, cluster.keys, validators, content)),
  );

  const flood = Array.from({ length: 20 }, (_, at) => roundsJustified(sentry, 1, first, at));
  const asked = [
    roundsJustified(sentry, 1, first),
    roundsJustified(sentry, 2, own),
    roundsJustified(sentry, 2, rival),
    roundsJustified(sentry, 2, rival, 1).catch(({ code }) => code),
  ];
  const [answers] = await Promise.all([
    Promise.all(asked),
    Promise.allSettled(flood),
    cluster.clock.advance(10),
  ]);
  expect(answers).toEqual([[0], [0], [], "unavailable"]);
});

test.each([0, 2])(
  "they last the evidence period and then go, with retain_blocks %i",
  async (retainBlocks) => {
    const evidence = { ...DEFAULT_PARAMS.evidence, maxAgeNumBlocks: 20n, maxAgeDuration: SECOND };
    const cluster = new Cluster(1, { params: { ...DEFAULT_PARAMS, evidence } });
    const node = await cluster.add({ config: { storage: { retainBlocks } } });
    const ids = [];
    for (let height = 1; height <= 32; height++) {
      await cluster.reach(height);
      ids.push((await node.chain.block({ height })).blockId);
    }
    const kept = await Promise.all(ids.map((id, at) => roundsJustified(node, at + 1, id)));
    expect(kept.map(({ length }) => length).join("")).toBe("0".repeat(11) + "1".repeat(21));
  },
);
