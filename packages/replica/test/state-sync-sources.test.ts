// Whom a new node believes, and what it does when they fail it.
import { NO_BYTES } from "@quorate/crypto";
import { ResponseListSnapshots } from "@quorate/proto/abci";
import { Headers } from "@quorate/proto/sync";
import { startLightProvider, until } from "@quorate/testkit";
import {
  headerHash,
  signedHeaderFromProto,
  signedHeaderToJson,
  signedHeaderToProto,
  validatorSetFromProto,
  validatorToJson,
  voteSignBytes,
  votesOf,
} from "@quorate/types";
import { expect, test } from "vitest";
import { CHAIN_ID } from "./support/cluster.ts";
import { chain, editOutlook, failureOf, newcomer, only, setbacks } from "./support/newcomer.ts";
import { SnapshotApp } from "./support/snapshot-app.ts";
import { startSupervised } from "./support/supervised.ts";

const tried = (node) => node.logged("trying a snapshot").map(({ height }) => height);

function editSnapshots(edit) {
  return only("snapshots", (bytes) => {
    const snapshots = edit(ResponseListSnapshots.decode(bytes).snapshots);
    return ResponseListSnapshots.encode({ snapshots }).finish();
  });
}

/** Gives real sockets their time, while the cluster's clock moves. */
function untilOverSockets(cluster, condition) {
  return until(() => cluster.clock.advance(250).then(condition), `${condition}`);
}

test("a snapshot that two peers have comes before a newer one that only one has", async () => {
  const { cluster, source, copy, tip } = await chain();
  const older = await copy({ answer: editSnapshots((list) => list.slice(1)) });
  const node = await newcomer(cluster, [source, older.node]);
  await cluster.reach(tip, [node]);
  expect(tried(node)).toEqual([20]);
});

test.each([1_000_000, Number.MAX_SAFE_INTEGER - 1, Number.MAX_SAFE_INTEGER])(
  "a snapshot invented at height %i costs no correct peer's link",
  async (height) => {
    const { cluster, copy, tip } = await chain();
    const liar = await copy({ answer: editSnapshots(([real]) => [{ ...real, height }]) });
    const correct = await copy({});
    const node = await newcomer(cluster, [liar.node, correct.node]);
    await cluster.reach(tip, [node]);
    // The one drop is the end of state sync's own link.
    expect([tried(node).at(-1), correct.record.drops]).toEqual([30, 1]);
  },
);

test("a liar cannot lead the node down to a height that the correct peer has pruned", async () => {
  const { cluster, copy } = await chain();
  const lie = editOutlook(({ params }) => Object.assign(params.evidence, { maxAgeNumBlocks: 1n }));
  const liar = await copy({ answer: lie });
  const answer = ({ $case, value }, bytes) =>
    $case === "state" && value.height < 30 ? NO_BYTES : bytes;
  const pruned = await copy({ answer });
  const node = await newcomer(cluster, [liar.node, pruned.node]);
  await cluster.until(() => setbacks(node).length >= 3 || node.app.applied.length > 0);
  expect(node.app.applied).toEqual([]);
  expect(setbacks(node)[1].why).toContain(`peer ${pruned.node.id} vouched for a later state`);
  cluster.hub.disconnect(node.id, liar.node.id);
  await cluster.reach(31, [node]);
});

test("the link to the only source may break, and the restore goes on where it was", async () => {
  const { cluster, copy, tip } = await chain();
  let isSilent = true;
  const answer = ({ value }, bytes) => (isSilent && value.chunk >= 2 ? undefined : bytes);
  const { node: source } = await copy({ answer });
  const node = await newcomer(cluster, [source]);
  await cluster.until(() => node.app.applied.length === 2);
  await cluster.clock.advance(1000);
  cluster.hub.disconnect(node.id, source.id);
  await cluster.clock.advance(1000);
  isSilent = false;
  cluster.hub.connect(node.id, source.id);
  await cluster.reach(tip, [node]);
  expect(node.app.applied).toEqual([0, 1, 2, 3, 4, 5]);
});

test("a peer that answers with a list of no headers is dropped, and not asked for ever", async () => {
  const { cluster, copy } = await chain();
  const unknownField = Uint8Array.of(0x10, 1);
  let asked = 0;
  const answer = ({ $case, value }, bytes) =>
    $case === "headers" && value.count > 1 && ++asked < 10 ? unknownField : bytes;
  const { node: liar, record } = await copy({ answer });
  await newcomer(cluster, [liar]);
  await cluster.until(() => record.drops === 2 || asked > 1);
  expect([record.drops, asked]).toEqual([2, 1]);
});

/** Header 31 with another application hash, and a commit for it by the key. */
function forging(key) {
  return only("headers", (bytes) => {
    const { headers } = Headers.decode(bytes);
    if (headers[0]?.signedHeader.header.height !== 31) return bytes;
    const { header, commit } = signedHeaderFromProto(headers[0].signedHeader);
    header.appHash = new Uint8Array(32);
    commit.blockId = { ...commit.blockId, hash: headerHash(header) };
    commit.signatures[0].signature = key.sign(voteSignBytes(CHAIN_ID, votesOf(commit)[0]));
    headers[0].signedHeader = signedHeaderToProto({ header, commit });
    return Headers.encode({ headers }).finish();
  });
}

test.each([
  ["first", (peers) => peers],
  ["second", (peers) => peers.toReversed()],
])("a fork from the %s peer stops the node before it restores anything", async (_, order) => {
  const { cluster, source, copy } = await chain();
  const forked = await copy({ answer: forging(cluster.keys[0]) });
  const node = await newcomer(cluster, order([forked.node, source]));
  expect(await failureOf(cluster, node)).toMatch(/verifying header 31: fork at height 31/);
  expect(node.app.applied).toEqual([]);
});

test("a conflicting header that the validators did not sign is no fork", async () => {
  const { cluster, source, copy, tip } = await chain();
  const liar = await copy({ answer: forging(cluster.keys[1]) });
  const node = await newcomer(cluster, [liar.node, source]);
  await cluster.reach(tip, [node]);
  expect(tried(node)).toEqual([30]);
});

async function rpcServerFor({ chain }, heights) {
  const blocks = heights.map(async (height) => {
    const { signedHeader } = await chain.commit({ height });
    const set = validatorSetFromProto((await chain.validators({ height })).validators);
    return {
      signed_header: signedHeaderToJson(signedHeaderFromProto(signedHeader)),
      validator_set: { validators: set.validators.map((each) => validatorToJson(each)) },
    };
  });
  return startLightProvider(await Promise.all(blocks));
}

test("an RPC server supplies the trusted header that the peers no longer have", async () => {
  const { cluster, source, copy, tip } = await chain();
  const answer = ({ $case, value }, bytes) =>
    $case === "headers" && value.height < 30 ? NO_BYTES : bytes;
  const pruned = await copy({ answer });
  const without = await newcomer(cluster, [pruned.node]);
  await cluster.until(() => setbacks(without).length > 0);
  expect(setbacks(without)[0].why).toContain("gave no header 2");

  const { url } = await rpcServerFor(source, [2, 31]);
  const node = await newcomer(cluster, [pruned.node], { rpcServers: [url] });
  await untilOverSockets(cluster, async () => (await node.height()) === tip);
  expect(await node.earliest()).toBe(31);
});

test("an RPC server is a witness against the only peer's fork", async () => {
  const { cluster, source, copy } = await chain();
  const forked = await copy({ answer: forging(cluster.keys[0]) });
  const { url } = await rpcServerFor(source, [2, 31]);
  const node = await newcomer(cluster, [forked.node], { rpcServers: [url] });
  const failure = await untilOverSockets(cluster, () => node.context.failures[0]);
  expect(failure.message).toContain(`fork at height 31: primary ${url}`);
});

test.each([
  ["in the middle", 2, "012012345"],
  ["with the last chunk", 5, "012345"],
])(
  "an external application that goes away %s is restored once it is back",
  async (_, at, applied) => {
    const { cluster, source, tip } = await chain();
    let replaced = null;
    const app = new SnapshotApp((calls) => ({
      applySnapshotChunk(request) {
        // The connections close before the answer leaves.
        if (request.index === at) replaced ??= node.replaceApp();
        return calls.applySnapshotChunk(request);
      },
    }));
    const { blockId } = await source.chain.block({ height: 2 });
    const statesync = {
      enable: true,
      trustHeight: 2,
      trustHash: blockId.hash,
      discoveryTimeMs: 500,
    };
    const key = cluster.nextSpareKey();
    const node = await startSupervised({ ...cluster, key, calls: app.wrapApp(), statesync });
    cluster.hub.connect(node.id, source.id);
    await untilOverSockets(cluster, () => app.state.height === tip);
    await replaced;
    expect([node.context.failures, node.mostReplicas]).toEqual([[], 1]);
    expect([app.applied.join(""), app.finalized[0]]).toEqual([applied, 31]);
  },
);
