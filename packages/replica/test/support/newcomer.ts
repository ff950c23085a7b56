import { StateAfter } from "@quorate/proto/sync";
import { DEFAULT_PARAMS, SECOND } from "@quorate/types";
import { Cluster } from "./cluster.ts";
import { SnapshotApp } from "./snapshot-app.ts";
import { tamperingCopyOf } from "./tamper.ts";

export const PARAMS = {
  ...DEFAULT_PARAMS,
  evidence: { ...DEFAULT_PARAMS.evidence, maxAgeNumBlocks: 100n, maxAgeDuration: SECOND },
  abci: { voteExtensionsEnableHeight: 1n },
};
export const FAST = {
  consensus: { createEmptyBlocksIntervalMs: 100, timeoutProposeMs: 100, timeoutPrecommitMs: 10 },
};

/** One validator with a snapshot at height 30, which then makes no more blocks. */
export async function chain(heights = 35, genesis = {}) {
  const cluster = new Cluster(1, { params: PARAMS, ...genesis });
  const source = await cluster.add({ config: FAST, wrapApp: new SnapshotApp().wrapApp });
  await cluster.clock.advance(1000);
  await source.submit("first");
  await cluster.reach(heights);
  await source.stop();
  source.sentry = true;
  await source.start();
  const copy = (how) =>
    tamperingCopyOf(cluster, source, how, { wrapApp: new SnapshotApp().wrapApp });
  return { cluster, source, copy, tip: await source.height() };
}

export async function newcomer(
  cluster,
  peers,
  { app = new SnapshotApp(), trustHeight = 2, ...rest } = {},
) {
  const { blockId } = await peers[0].chain.block({ height: trustHeight });
  const { key, ...settings } = rest;
  const statesync = {
    enable: true,
    trustHeight,
    trustHash: blockId.hash,
    discoveryTimeMs: 2000,
    ...settings,
  };
  const node = await cluster.add({
    sentry: !key,
    key: key ?? cluster.nextSpareKey(),
    config: { ...FAST, statesync },
    wrapApp: app.wrapApp,
  });
  for (const peer of peers) cluster.hub.connect(node.id, peer.id);
  return Object.assign(node, { app });
}

export async function failureOf(cluster, node) {
  for (let waits = 0; waits < 100 && node.context.failures.length === 0; waits++) {
    await cluster.clock.advance(200);
  }
  return node.context.failures[0]?.message;
}

export const setbacks = (node) => node.logged("state sync gave up on a snapshot");
export const only = (kind, edit) => (question, bytes) =>
  question.$case === kind ? edit(bytes) : bytes;

export function editOutlook(edit) {
  return only("state", (bytes) => {
    const state = StateAfter.decode(bytes);
    edit(state.outlook);
    return StateAfter.encode(state).finish();
  });
}
