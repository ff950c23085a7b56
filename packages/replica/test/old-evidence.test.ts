import { EvidenceList } from "@quorate/proto/types";
import { Channel } from "@quorate/transport";
import {
  DEFAULT_PARAMS,
  duplicateVoteEvidence,
  evidenceHash,
  evidenceToProto,
  paramsToProto,
} from "@quorate/types";
import { expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";
import { Puppet } from "./support/puppet.ts";
import { doubleVote, ScriptedChain } from "./support/scripted-chain.ts";
import { SnapshotApp } from "./support/snapshot-app.ts";

test("a state-synced node knows the evidence from before its snapshot, and verifies more of that time", async () => {
  const cluster = new Cluster(2);
  cluster.genesis.validators[1].power = 1n;
  const source = await cluster.add({ wrapApp: new SnapshotApp().wrapApp });
  const puppet = await new Puppet(cluster, source).start();
  await cluster.reach(2);
  const { validators } = puppet;
  const [old, fresh] = await Promise.all(
    [1, 2].map(async (height) => {
      const scene = { validators, blockTime: (await source.block(height)).header.time };
      return duplicateVoteEvidence(...doubleVote(cluster.keys[1], validators, height), scene);
    }),
  );
  const show = (to, ...list) =>
    to.sendBytes(
      Channel.evidence,
      EvidenceList.encode({ evidence: list.map(evidenceToProto) }).finish(),
    );
  await show(puppet, old);
  await cluster.reach(12);

  const trustHash = (await source.chain.block({ height: 11 })).blockId.hash;
  const node = await cluster.add({
    sentry: true,
    key: cluster.nextSpareKey(),
    config: { statesync: { enable: true, trustHeight: 11, trustHash, discoveryTimeMs: 0 } },
    wrapApp: new SnapshotApp().wrapApp,
  });
  cluster.hub.connect(node.id, source.id);
  await cluster.reach(16);
  const hashes = [old, fresh].map(evidenceHash);
  const committed = async () => (await node.chain.committedEvidence({ hashes })).hashes.length;
  expect([await node.earliest(), await committed()]).toEqual([11, 1]);

  // It reaches the validator only through the new node's own evidence service.
  const second = await new Puppet(cluster, node, "e".repeat(40)).start();
  await show(second, old, fresh);
  await cluster.until(async () => (await committed()) === 2);
  expect(node.running.evidence.stats().outcomes).toMatchObject({ added: 1 });
});

test("evidence that raised limits bring back from pruned heights gets a nil prevote, and is followed if committed", async () => {
  const short = { ...DEFAULT_PARAMS.evidence, maxAgeNumBlocks: 1n, maxAgeDuration: 1n };
  const { evidence } = paramsToProto(DEFAULT_PARAMS);
  const wrapApp = (app) => ({
    ...app,
    finalizeBlock: async (request) => ({
      ...(await app.finalizeBlock(request)),
      consensusParamUpdates: request.height === 9 ? { evidence } : undefined,
    }),
  });
  const scripts = [];
  for (const _ of ["to propose to", "to commit to"]) {
    const config = { storage: { retainBlocks: 1 } };
    const script = await ScriptedChain.start({ params: { evidence: short }, config, wrapApp });
    await script.commitUpTo(8);
    await script.cluster.until(async () => (await script.node.earliest()) === 7);
    await script.commitUpTo(9);
    scripts.push(script);
  }
  const [voting, following] = scripts;
  expect(await voting.verdictOn(() => ({ evidence: [voting.evidenceAt(2)] }))).toBe(
    "nil: its evidence is older than the headers that this node has",
  );
  await following.commit({ evidence: [following.evidenceAt(2)] });
  expect(await following.node.height()).toBe(10);
});
