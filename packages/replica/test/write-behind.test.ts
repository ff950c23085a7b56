import { openApplication } from "@quorate/apps";
import { toHex, utf8 } from "@quorate/crypto";
import { Blocks } from "@quorate/proto/sync";
import { testKeys } from "@quorate/testkit";
import { expect, test } from "vitest";
import { CHAIN_FORMAT_VERSION, CHAIN_STORE_PATH, ChainStore } from "../src/index.ts";
import { Cluster, RECORD_PATH } from "./support/cluster.ts";
import { KillSwitch } from "./support/kill-switch.ts";
import { Puppet } from "./support/puppet.ts";
import { tamperingCopyOf } from "./support/tamper.ts";

const APP_PATH = "data/kvstore";
const FAST = { consensus: { createEmptyBlocksIntervalMs: 20 } };
// The pause keeps the chain from racing to prove each block's write.
const PACED = { consensus: { timeoutCommitMs: 20 } };
const writingEachBlock = (app) => ({
  ...app,
  prepareProposal: ({ height }) => ({ txs: [utf8(`height=${height}`)] }),
});

const noting = (progress) => (app) => ({
  ...app,
  finalizeBlock(request) {
    progress.executed = request.height;
    return app.finalizeBlock(request);
  },
});
const noCertificates = (sum) => (sum.$case === "certificate" ? undefined : sum);

/** What a power loss would leave just now. */
async function heightsOn(disk, { genesis }) {
  const chain = new ChainStore(
    await disk.openStore(CHAIN_STORE_PATH, CHAIN_FORMAT_VERSION),
    genesis,
  );
  const { application } = await openApplication("kvstore", disk);
  return { chain: chain.tip()?.height ?? 0, app: application.info({}).lastBlockHeight };
}

/** Starts the node again on a disk whose stores wait for `before` to write. Returns the real one. */
async function restartWith(node, before) {
  await node.stop();
  const { disk } = node;
  node.disk = {
    ...disk,
    async openStore(path, version) {
      const store = await disk.openStore(path, version);
      return {
        get: (key) => store.get(key),
        range: (range) => store.range(range),
        close: () => store.close(),
        async write(changes) {
          await before(path);
          await store.write(changes);
        },
      };
    },
  };
  await node.start();
  return disk;
}

/** A node that offers the blocks only for download. A sync gets at least as far as `tip`. */
async function sourceOf(cluster, heights) {
  const source = await cluster.add({ config: PACED, wrapApp: writingEachBlock });
  await cluster.reach(heights);
  await source.stop();
  source.sentry = true;
  await source.start();
  const { node } = await tamperingCopyOf(cluster, source, { gossip: noCertificates });
  return { source: node, tip: (await source.height()) - 3 };
}

const newcomer = (cluster, options) =>
  cluster.add({ sentry: true, withEvidence: false, key: cluster.nextSpareKey(), ...options });

/** Holds up the writes to one store until it is opened. */
function gateAt(gatedPath) {
  const gate = { isShut: false };
  const opened = new Promise((resolve) => {
    gate.open = resolve;
  });
  gate.before = (path) => gate.isShut && path === gatedPath && opened;
  return gate;
}

test("a sync that is killed at any write stops, keeps what it has shown, and is resumed", async () => {
  const cluster = new Cluster(1);
  const { source, tip } = await sourceOf(cluster, 80);
  const kills = [];
  for (;;) {
    const node = await newcomer(cluster, { key: testKeys(20 + kills.length).at(-1) });
    const killSwitch = new KillSwitch();
    let shown = 0;
    const disk = await restartWith(node, async (path) => {
      shown = Math.max(shown, await node.height().catch(() => 0));
      // Only this write fails, so that one which ought to wait for it would get through.
      if (!killSwitch.killedAt && [APP_PATH, CHAIN_STORE_PATH].includes(path))
        killSwitch.step(path);
    });
    killSwitch.killAfter(kills.length);
    cluster.hub.connect(node.id, source.id);
    while (!killSwitch.killedAt && (await heightsOn(disk, cluster)).app < tip) {
      await cluster.clock.advance(50);
    }
    if (!killSwitch.killedAt) break;
    expect(kills.push(killSwitch.killedAt)).toBeLessThan(tip / 4);
    await cluster.clock.advance(1000);
    expect(node.context.failures.map(({ message }) => message)).toEqual(["killed"]);
    await node.stop();
    const { chain, app } = await heightsOn(disk, cluster);
    expect(chain).toBeGreaterThanOrEqual(Math.max(app, shown));

    node.disk = disk;
    await node.start();
    await cluster.reach(tip, [node]);
    expect(await node.read("height")).toBe(`${await node.height()}`);
    await node.stop();
  }
  expect(new Set(kills)).toEqual(new Set([APP_PATH, CHAIN_STORE_PATH]));
});

test("while the chain's disk hangs, a sync stands still, and no client hears of its blocks", async () => {
  const cluster = new Cluster(1);
  const { source, tip } = await sourceOf(cluster, 200);
  const progress = { executed: 0 };
  const node = await newcomer(cluster, { wrapApp: noting(progress) });
  const gate = gateAt(CHAIN_STORE_PATH);
  const disk = await restartWith(node, (path) => progress.executed > 20 && gate.before(path));
  gate.isShut = true;
  cluster.hub.connect(node.id, source.id);
  await cluster.clock.advance(1000);
  let answer = "";
  const asked = node.read("height").then((value) => (answer = value));
  await cluster.clock.advance(1000);
  const { chain, app } = await heightsOn(disk, cluster);
  const [shown, answered, reached] = [await node.height(), answer, progress.executed];
  gate.open();
  expect(reached).toBeGreaterThan(chain + 1);
  expect(reached).toBeLessThanOrEqual(chain + 128);
  expect(Math.max(app, shown)).toBeLessThanOrEqual(chain);
  expect(answered).toBe("");
  await cluster.reach(tip, [node]);
  await asked;
});

test("a validator whose application's disk hangs waits for it, and prunes nothing that it lacks", async () => {
  const cluster = new Cluster(1);
  const config = { consensus: { createEmptyBlocksIntervalMs: 100 }, storage: { retainBlocks: 2 } };
  const node = await cluster.add({ config });
  const gate = gateAt(APP_PATH);
  const disk = await restartWith(node, gate.before);
  await cluster.reach(10);
  gate.isShut = true;
  await cluster.clock.advance(30_000);
  const { chain, app } = await heightsOn(disk, cluster);
  const earliest = await node.earliest();
  gate.open();
  expect(chain).toBeGreaterThan(app + 10);
  expect(chain).toBeLessThanOrEqual(app + 128);
  expect(earliest).toBeGreaterThan(1);
  expect(earliest).toBeLessThanOrEqual(app + 1);
  await cluster.reach(chain + 2);
});

test("commits that the application had only in memory are replayed", async () => {
  const cluster = new Cluster(1);
  const node = await cluster.add({ config: PACED, wrapApp: writingEachBlock });
  let isFull = false;
  const disk = await restartWith(node, (path) => {
    if (isFull && path === APP_PATH) throw new Error("no space left");
  });
  await cluster.reach(20);
  isFull = true;
  await cluster.clock.advance(1000);
  expect(node.context.failures.map(({ message }) => message)).toEqual(["no space left"]);
  const { height, value } = await node.chain.appQuery({
    data: utf8("height"),
    path: "",
    height: 0,
  });
  await node.stop();
  expect((await heightsOn(disk, cluster)).app).toBeLessThan(height);

  Object.assign(node, { disk, sentry: true });
  await node.start();
  const again = await node.chain.appQuery({ data: utf8("height"), path: "", height });
  expect(toHex(again.value)).toBe(toHex(value));
});

test("a validator signs nothing on top of synced blocks until they are on disk", async () => {
  const cluster = new Cluster();
  const quick = { ...FAST.consensus, timeoutProposeMs: 100, timeoutPrecommitMs: 10 };
  const others = await cluster.addMesh(3, { config: { consensus: quick } });
  await cluster.reach(10);
  await others[0].stop();
  await cluster.clock.advance(1000);
  // The sync breaks off at the fourth block, where the validator then takes part.
  const answer = (_, bytes) => {
    const { blocks } = Blocks.decode(bytes);
    return Blocks.encode({ blocks: [...blocks.slice(0, 3), blocks[0]] }).finish();
  };
  const liar = await tamperingCopyOf(cluster, others[1], { answer, gossip: noCertificates });
  const progress = { executed: 0 };
  const config = { consensus: quick };
  const late = await cluster.add({ key: cluster.keys[3], config, wrapApp: noting(progress) });
  const gate = gateAt(CHAIN_STORE_PATH);
  await restartWith(late, (path) => progress.executed > 1 && gate.before(path));
  const signedHeight = async () =>
    Number(JSON.parse(Buffer.from(await late.disk.read(RECORD_PATH)).toString()).height);
  gate.isShut = true;
  cluster.hub.connect(late.id, liar.node.id);
  await cluster.until(() => liar.record.drops > 0);
  cluster.hub.disconnect(late.id, liar.node.id);
  const peer = await new Puppet(cluster, late).start();
  await peer.send("position", { height: 4, round: 0 });
  await cluster.clock.advance(10_000);
  const signedWhileShut = await signedHeight();
  gate.open();
  expect(progress.executed).toBe(3);
  expect(signedWhileShut).toBeLessThan(4);
  await cluster.clock.advance(0);
  expect(await signedHeight()).toBe(4);
});
