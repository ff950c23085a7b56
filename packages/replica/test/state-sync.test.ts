import { ChunkResult, OfferResult, ResponseLoadSnapshotChunk } from "@quorate/proto/abci";
import { Headers } from "@quorate/proto/sync";
import { expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";
import {
  chain,
  editOutlook,
  FAST,
  failureOf,
  newcomer,
  only,
  PARAMS,
  setbacks,
} from "./support/newcomer.ts";
import { SnapshotApp } from "./support/snapshot-app.ts";

const ACCEPTED = { result: ChunkResult.ACCEPT, refetchChunks: [], rejectSenders: [] };

test("a validator starts from a snapshot, agrees on the proposer order, and proposes with extensions", async () => {
  const cluster = new Cluster(4, { params: PARAMS });
  const old = [];
  for (let count = 0; count < 3; count++) {
    const node = await cluster.add({ config: FAST, wrapApp: new SnapshotApp().wrapApp });
    for (const other of old) cluster.hub.connect(node.id, other.id);
    old.push(node);
  }
  await cluster.clock.advance(1000);
  await old[0].submit("before");
  await cluster.reach(25);
  const offered = [];
  const app = new SnapshotApp((calls) => ({
    prepareProposal: (request) =>
      offered.push(request.localLastCommit) && calls.prepareProposal(request),
  }));
  const node = await newcomer(cluster, old, { app, key: cluster.keys[3] });
  await cluster.until(() => offered.length > 0);
  await cluster.reach(45);

  expect(app.finalized[0]).toBe(21);
  expect(await node.earliest()).toBe(21);
  expect(await node.read("")).toBe("before");
  const extended = offered[0].votes.filter(({ voteExtension }) => voteExtension.length > 0);
  expect(extended.length).toBeGreaterThanOrEqual(3);
  await node.stop();
  await node.start();
  for (const height of [1, 20, 21, 22, 45]) {
    expect(await node.chain.validators({ height })).toEqual(
      await old[0].chain.validators({ height }),
    );
  }
  await expect(node.chain.block({ height: 20 })).rejects.toThrow("lowest height is 21");
  await cluster.reach(50);
});

test.each([
  ["far below", 1],
  ["above", 205],
])(
  "the trusted height may be %s the snapshot, and headers are fetched as far back as evidence reaches",
  async (_, trustHeight) => {
    const { cluster, source, tip } = await chain(205);
    const node = await newcomer(cluster, [source], { trustHeight });
    await cluster.until(
      () => node.logged("fetched all the headers that evidence may name").length > 0,
    );
    await cluster.reach(tip);
    expect(await node.earliest()).toBe(201);
    expect(await node.chain.commit({ height: 100 })).toEqual(
      await source.chain.commit({ height: 100 }),
    );
    await expect(node.chain.commit({ height: 2 })).rejects.toThrow("not available");
  },
);

test.each([
  [
    "header",
    ({ signedHeader }) => Object.assign(signedHeader.header, { appHash: new Uint8Array(32) }),
  ],
  ["commit's round", ({ signedHeader }) => Object.assign(signedHeader.commit, { round: 3 })],
  [
    "validator's power",
    ({ validators }) => Object.assign(validators.validators[0], { power: 11n }),
  ],
])("a peer that changes an old %s is dropped, and another fills the gap", async (_, edit) => {
  const { cluster, source, copy } = await chain();
  const answer = (question, bytes) => {
    if (question.$case !== "headers" || question.value.count === 1) return bytes;
    const { headers } = Headers.decode(bytes);
    edit(headers.at(-1));
    return Headers.encode({ headers }).finish();
  };
  const liar = await copy({ answer });
  const node = await newcomer(cluster, [liar.node]);
  // The first drop is the end of state sync's own link.
  await cluster.until(() => liar.record.drops === 2);
  await expect(node.chain.commit({ height: 29 })).rejects.toThrow("lowest height is 30");
  cluster.hub.connect(node.id, source.id);
  await cluster.until(() => node.chain.commit({ height: 1 }).catch(() => false));
});

test("a bad chunk costs its sender the link, and comes again from another", async () => {
  const { cluster, source, copy, tip } = await chain();
  const junk = ResponseLoadSnapshotChunk.encode({ chunk: Uint8Array.of(1) }).finish();
  const liar = await copy({ answer: only("chunk", () => junk) });
  const node = await newcomer(cluster, [liar.node, source]);
  await cluster.reach(tip, [node]);
  expect(await node.read("")).toBe("first");
  expect(node.app.applied.length).toBe(7);
  expect(liar.record.drops).toBe(1);
});

test("when the only source falls silent, the restore goes on from one that comes later", async () => {
  const { cluster, source, copy, tip } = await chain();
  const answer = (question, bytes) => (question.value.chunk >= 2 ? undefined : bytes);
  const fading = await copy({ answer });
  const node = await newcomer(cluster, [fading.node]);
  await cluster.until(() => node.app.applied.length === 2);
  expect(node.running.replica.readiness().why).toMatch(/restoring snapshot 30, at chunk 2 of 6/);
  expect(await node.chain.status({})).toMatchObject({ catchingUp: true, latest: undefined });
  await expect(node.chain.block({ height: 1 })).rejects.toThrow("state sync: restoring");
  cluster.hub.connect(node.id, source.id);
  await cluster.reach(tip, [node]);
  expect(node.app.applied).toEqual([0, 1, 2, 3, 4, 5]);
});

test("finding no snapshot is reported, and the search goes on", async () => {
  const cluster = new Cluster(1);
  const source = await cluster.add({ wrapApp: new SnapshotApp().wrapApp });
  await cluster.reach(2);
  const node = await newcomer(cluster, [source]);
  await cluster.until(() => node.logged("state sync has found no snapshot yet").length > 0);
  expect(node.running.replica.readiness().why).toContain(
    "none of 1 peers offers a usable snapshot",
  );
  await cluster.reach(25);
  expect(await node.earliest()).toBe(11);
});

test("a wrong trusted hash restores nothing, and the failure names its stage", async () => {
  const { cluster, source } = await chain();
  const node = await newcomer(cluster, [source], { trustHash: new Uint8Array(32) });
  await cluster.until(() => setbacks(node).length > 0);
  expect(setbacks(node)[0]).toMatchObject({
    stage: "verifying header 31",
    why: expect.stringContaining("the trusted hash is 0000"),
  });
  expect(node.app.applied).toEqual([]);
});

test("expired trust stops the node", async () => {
  const { cluster, source } = await chain();
  const node = await newcomer(cluster, [source], { trustPeriodMs: 1000 });
  expect(await failureOf(cluster, node)).toMatch(/while verifying header 31: .* expired at/);
});

test("state sync without a trusted header does not start", async () => {
  const config = { statesync: { enable: true } };
  await expect(new Cluster(1).add({ config })).rejects.toThrow("needs statesync.trust_height");
});

test.each([
  ["a priority", ({ validators }) => Object.assign(validators.validators[0], { priority: 5n })],
  ["the evidence period", ({ params }) => Object.assign(params.evidence, { maxAgeNumBlocks: 1n })],
])("peers that differ on %s, which no hash covers, restore nothing", async (_, edit) => {
  const { cluster, source, copy, tip } = await chain();
  const liar = await copy({ answer: editOutlook(edit) });
  const node = await newcomer(cluster, [liar.node, source]);
  await cluster.until(() => setbacks(node).length > 0);
  expect(setbacks(node)[0].why).toContain("differ on proposer priorities or parameters");
  expect(node.app.applied).toEqual([]);
  cluster.hub.disconnect(node.id, liar.node.id);
  await cluster.reach(tip, [node]);
});

test.each([
  ["a power", ({ nextValidators }) => Object.assign(nextValidators.validators[0], { power: 5n })],
  ["the largest block", ({ params }) => Object.assign(params.block, { maxBytes: 2_000_000 })],
])("a peer that lies about %s, which a hash covers, is dropped", async (_, edit) => {
  const { cluster, source, copy, tip } = await chain();
  const liar = await copy({ answer: editOutlook(edit) });
  const node = await newcomer(cluster, [liar.node, source]);
  await cluster.reach(tip, [node]);
  expect([setbacks(node), liar.record.drops]).toEqual([[], 1]);
});

test("an application that restores another hash than the verified one stops the node, and again at a restart", async () => {
  const { cluster, source } = await chain();
  const app = new SnapshotApp((calls, self) => ({
    applySnapshotChunk(request) {
      const answer = calls.applySnapshotChunk(request);
      self.state.txs.push("one too many");
      return answer;
    },
  }));
  const node = await newcomer(cluster, [source], { app });
  const mismatch =
    /restored application: it has height 30, hash "\w+" .* verified header has height 30/;
  expect(await failureOf(cluster, node)).toMatch(mismatch);
  await node.stop();
  await node.start();
  expect(await failureOf(cluster, node)).toMatch(mismatch);
  expect(app.finalized).toEqual([]);
});

test("a crash just after the last chunk needs no second restore", async () => {
  const { cluster, source, tip } = await chain();
  let crashes = 1;
  const app = new SnapshotApp((calls, self) => ({
    info() {
      if (self.state.height > 0 && crashes-- > 0) throw new Error("crash");
      return calls.info();
    },
  }));
  const node = await newcomer(cluster, [source], { app });
  expect(await failureOf(cluster, node)).toContain("crash");
  await node.stop();
  await node.start();
  await cluster.reach(tip);
  expect(app.applied).toEqual([0, 1, 2, 3, 4, 5]);
});

/** Answers in the application's place, the first time that `when` holds. */
function once(call, when, answer) {
  let isSpent = false;
  return new SnapshotApp((calls) => ({
    [call](request) {
      if (isSpent || !when(request)) return calls[call](request);
      isSpent = true;
      calls[call](request);
      return answer;
    },
  }));
}

const atChunk2 = (changes) =>
  once("applySnapshotChunk", ({ index }) => index === 2, { ...ACCEPTED, ...changes });
const atOffer = (result) => once("offerSnapshot", () => true, { result });

test.each([
  ["a retry", atChunk2({ result: ChunkResult.RETRY }), 31, "0122345"],
  ["earlier chunks again", atChunk2({ refetchChunks: [1, 0, 99] }), 31, "01201345"],
  ["the snapshot again", atChunk2({ result: ChunkResult.RETRY_SNAPSHOT }), 31, "012012345"],
  ["another snapshot, midway", atChunk2({ result: ChunkResult.REJECT_SNAPSHOT }), 21, "012012345"],
  ["another snapshot, at once", atOffer(OfferResult.REJECT), 21, "012345"],
])("the application may ask for %s", async (_, app, earliest, applied) => {
  const { cluster, source, tip } = await chain();
  const node = await newcomer(cluster, [source], { app });
  await cluster.reach(tip);
  expect([await node.earliest(), app.applied.join("")]).toEqual([earliest, applied]);
});

test.each([
  ["format", OfferResult.REJECT_FORMAT],
  ["sender", OfferResult.REJECT_SENDER],
])("after a rejected %s, none of its snapshots is tried", async (_, result) => {
  const { cluster, source } = await chain();
  const node = await newcomer(cluster, [source], { app: atOffer(result) });
  await cluster.until(() => node.logged("state sync has found no snapshot yet").length > 0);
  expect([setbacks(node).length, node.app.applied]).toEqual([1, []]);
});

test.each([
  ["aborted state sync in OfferSnapshot", atOffer(OfferResult.ABORT)],
  ["gave the unknown result 0 in ApplySnapshotChunk", atChunk2({ result: 0 })],
])("the node stops when the application %s", async (words, app) => {
  const { cluster, source } = await chain();
  const node = await newcomer(cluster, [source], { app });
  expect(await failureOf(cluster, node)).toBe(`the application ${words}`);
});

test("on a chain that begins above height one, headers are fetched down to its first, and then pruned", async () => {
  const { cluster, source, tip } = await chain(1035, { initialHeight: 1001 });
  const node = await newcomer(cluster, [source], { trustHeight: 1001 });
  await cluster.until(() => node.chain.commit({ height: 1001 }).catch(() => false));
  await cluster.reach(tip);
  await expect(node.chain.commit({ height: 1000 })).rejects.toThrow("lowest height is 1001");

  await Promise.all([source.stop(), node.stop()]);
  source.sentry = false;
  node.config.storage = { retainBlocks: 5 };
  await Promise.all([source.start(), node.start()]);
  await cluster.reach(1200);
  await expect(node.chain.commit({ height: 1031 })).rejects.toThrow("not available");
  expect(await node.chain.validators({ height: 1100 })).toEqual(
    await source.chain.validators({ height: 1100 }),
  );
  expect(node.running.evidence.readiness()).toEqual({ ready: true });
});

test.each(["snapshots", "headers", "state", "chunk", "blocks"])(
  "a stop while it waits for %s leaves no timer, and a home that starts",
  async (kind) => {
    const { cluster, source, copy, tip } = await chain(38);
    let isSilent = true;
    const { node: peer, record } = await copy({
      answer: ({ $case }, bytes) => (isSilent && $case === kind ? undefined : bytes),
    });
    await source.stop();
    const node = await newcomer(cluster, [peer]);
    await cluster.until(() => record.questions.some(({ $case }) => $case === kind));
    await Promise.all([node.stop(), peer.stop()]);
    await cluster.clock.advance(0);
    expect([node.context.failures, cluster.clock.pendingTimers]).toEqual([[], 0]);
    isSilent = false;
    await Promise.all([node.start(), peer.start()]);
    await cluster.reach(tip);
    expect(await node.read("")).toBe("first");
  },
);
