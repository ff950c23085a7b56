import { Blocks, SyncMessage } from "@quorate/proto/sync";
import * as pb from "@quorate/proto/types";
import { Channel } from "@quorate/transport";
import { DEFAULT_PARAMS } from "@quorate/types";
import { expect, test } from "vitest";
import { Cluster } from "./support/cluster.ts";
import { Puppet } from "./support/puppet.ts";
import { tamper, tamperingCopyOf } from "./support/tamper.ts";

const FAST = { consensus: { createEmptyBlocksIntervalMs: 20 } };
const NEVER = { consensus: { createEmptyBlocksIntervalMs: 3_600_000 } };
const noCertificates = (sum) => (sum.$case === "certificate" ? undefined : sum);

/** One validator that has made the blocks, and now makes no more. */
async function finishedChain(heights, genesis = {}, during = async () => {}) {
  const cluster = new Cluster(1, genesis);
  const validator = await cluster.add({ config: FAST });
  await cluster.clock.advance(500);
  await during(validator);
  await cluster.reach(heights);
  await validator.stop();
  Object.assign(validator, { sentry: true, config: NEVER });
  await validator.start();
  return { cluster, validator, tip: await validator.height() };
}

async function newcomerTo(cluster, ...sources) {
  const node = await cluster.add({ sentry: true, key: cluster.nextSpareKey() });
  for (const source of sources) cluster.hub.connect(node.id, source.id);
  return node;
}

test("thousands of empty blocks come from several peers at once, and a slow sender stays connected", {
  timeout: 240_000,
}, async () => {
  const { cluster, validator, tip } = await finishedChain(2000);
  const copy = () => tamperingCopyOf(cluster, validator, { gossip: noCertificates });
  const sources = [await copy(), await copy()];
  // Each answer takes three seconds, which is a few kilobytes a second.
  const node = await cluster.add({ sentry: true, key: cluster.nextSpareKey() });
  await node.stop();
  node.wrapNetwork = (network) => ({
    ...network,
    start: (handlers) =>
      network.start({
        connected: (link) => handlers.connected(link),
        drained: (link) => handlers.drained(link),
        disconnected: (link) => handlers.disconnected(link),
        received: (link, channel, payload) =>
          cluster.clock.after(channel === Channel.sync ? 3000 : 0, () =>
            handlers.received(link, channel, payload),
          ),
      }),
  });
  await node.start();
  for (const source of sources) cluster.hub.connect(node.id, source.node.id);

  await cluster.reach(500, [node]);
  expect(node.running.replica.readiness().why).toMatch(
    new RegExp(`^catching up, at height \\d+ of ${tip}, about \\d+ s left$`),
  );
  await cluster.reach(tip - 3, [node]);
  for (const { record } of sources) {
    expect(record.questions.length).toBeGreaterThan(5);
    expect(record.drops).toBe(0);
  }
  expect(node.logged("syncing blocks")[0]).toMatchObject({ target: tip });
});

test("blocks of many pieces, with vote extensions, arrive whole", async () => {
  const params = { ...DEFAULT_PARAMS, abci: { voteExtensionsEnableHeight: 3n } };
  const value = "x".repeat(900_000);
  const { cluster, validator, tip } = await finishedChain(80, { params }, (node) =>
    node.submit(`a=${value}`, `b=${value}`, `c=${value}`),
  );
  const source = await tamperingCopyOf(cluster, validator, { gossip: noCertificates });
  const node = await newcomerTo(cluster, source.node);
  await cluster.reach(tip - 3, [node]);
  expect(await node.read("c")).toBe(value);
});

test("a validator that was cut off for 200 blocks syncs without a restart, and signs nothing on the way", async () => {
  const cluster = new Cluster();
  const quick = { ...FAST.consensus, timeoutProposeMs: 100, timeoutPrecommitMs: 10 };
  const [late, ...others] = await cluster.addMesh(4, { config: { consensus: quick } });
  const signed = [];
  await late.stop();
  late.wrapSigner = (signer) => ({
    publicKey: signer.publicKey,
    get lastSigned() {
      return signer.lastSigned;
    },
    signVote: (...args) => signed.push(args[1].height) && signer.signVote(...args),
    signProposal: (...args) => signed.push(args[1].height) && signer.signProposal(...args),
  });
  await late.start();
  await others[0].stop();
  const served = tamper(others[0], {});
  await others[0].start();
  await cluster.reach(3);
  for (const other of others) cluster.hub.disconnect(late.id, other.id);
  const left = (await late.height()) + 2;
  await cluster.reach(left + 200, others);

  await late.submit("pending=makes it want to start each height");
  for (const other of others) cluster.hub.connect(late.id, other.id);
  await cluster.until(() => signed.at(-1) > left + 200);
  expect(signed.filter((height) => height > left && height < left + 195)).toEqual([]);
  expect(served.questions.map(({ $case }) => $case)).toContain("blocks");
});

test("a peer that claims a huge height and delivers nothing delays the sync only for a while", async () => {
  const { cluster, validator, tip } = await finishedChain(300);
  const boast = (sum) =>
    sum.$case === "position" ? { ...sum, value: { ...sum.value, height: 1e12 } } : undefined;
  const liar = await tamperingCopyOf(cluster, validator, {
    answer: () => undefined,
    gossip: boast,
  });
  const honest = await tamperingCopyOf(cluster, validator, { gossip: noCertificates });
  const node = await newcomerTo(cluster, liar.node);
  await cluster.until(() => liar.record.questions.length > 0);
  cluster.hub.connect(node.id, honest.node.id);
  expect(await cluster.reach(tip - 3, [node])).toBeLessThan(10_000);
});

test("a validator whose power is needed goes on voting, whatever heights its peers claim", async () => {
  const cluster = new Cluster();
  const [needed] = await cluster.addMesh(3);
  for (const digit of "abcde") {
    const liar = await new Puppet(cluster, needed, digit.repeat(40)).start();
    await liar.send("position", { height: 1e9, round: 0 });
  }
  await cluster.reach(10);
  expect(await needed.height()).toBeGreaterThanOrEqual(10);
});

function editFifth(edit) {
  return (question, bytes) => {
    if (question.$case !== "blocks") return bytes;
    const { blocks } = Blocks.decode(bytes);
    const at = Math.min(4, blocks.length - 1);
    return Blocks.encode({ blocks: blocks.with(at, edit(blocks[at], blocks[0])) }).finish();
  };
}

function editCommit(edit) {
  return editFifth(({ block, commit }) => {
    const decoded = pb.Commit.decode(commit);
    return { block, commit: pb.Commit.encode({ ...decoded, ...edit(decoded) }).finish() };
  });
}

test.each([
  ["a changed block", editFifth((it) => ({ ...it, block: Uint8Array.from(it.block).with(9, 7) }))],
  ["a block of another height", editFifth((_, first) => first)],
  ["a commit of another round", editCommit(() => ({ round: 5 }))],
  [
    "a commit without a quorum",
    editCommit(({ signatures }) => ({ signatures: [{ ...signatures[0], flag: 3 }] })),
  ],
  ["bytes that mean nothing", () => Uint8Array.of(0xff, 0xff, 0xff)],
])("a peer that serves %s is dropped, and the sync ends through another", async (_, answer) => {
  const { cluster, validator, tip } = await finishedChain(40);
  const liar = await tamperingCopyOf(cluster, validator, { answer, gossip: noCertificates });
  const node = await newcomerTo(cluster, liar.node);
  await cluster.until(() => liar.record.drops > 0);
  expect(await node.height()).toBeLessThan(5);
  cluster.hub.connect(node.id, validator.id);
  await cluster.reach(tip, [node]);
  expect(await node.block(tip)).toEqual(await validator.block(tip));
  expect(node.running.replica.readiness()).toEqual({ ready: true });
});

test("no question upsets a node, whatever heights it names", async () => {
  const { cluster, validator, tip } = await finishedChain(5);
  const puppet = await new Puppet(cluster, validator).start();
  for (const height of [-1, 0, 1, tip - 1, tip, tip + 1, 2 ** 53 - 1, -(2 ** 53 - 1)]) {
    for (const $case of ["blocks", "headers", "state", "chunk"]) {
      for (const count of [0, 1, 2 ** 32 - 1]) {
        const asked = { height: $case === "chunk" ? Math.abs(height) : height, count };
        const question = { sum: { $case, value: { ...asked, format: 1, chunk: count } } };
        const message = SyncMessage.encode({ id: 1, sum: { $case: "question", value: question } });
        await puppet.sendBytes(Channel.sync, message.finish());
      }
    }
  }
  expect(validator.context.failures).toEqual([]);
  expect(puppet.drops).toBe(0);
});
