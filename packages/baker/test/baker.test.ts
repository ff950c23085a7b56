import { baseApplication, finalizeResponse } from "@quorate/abci";
import { generatePrivateKey, utf8 } from "@quorate/crypto";
import { createMemoryDisk } from "@quorate/storage";
import { until } from "@quorate/testkit";
import { Channel } from "@quorate/transport";
import { publicKeyToProto } from "@quorate/types";
import { expect, onTestFinished, test } from "vitest";
import { encodePayload } from "../src/payload.ts";
import { STORE_PATH } from "../src/store.ts";
import { ballot, GENESIS_MS, genesis, keys, Rig, signed } from "./rig.ts";

const payloadOf = (...txs) => encodePayload({ timeMs: GENESIS_MS, author: 1, txs: txs.map(utf8) });

// Round 1 has phases of 250 ms, and round 2 of 500 ms.
test("a baker that restarts keeps its lock, and signs in no phase twice", async () => {
  const rig = await Rig.create();
  await rig.start();
  await rig.advance(200, "propose 1");
  const { payload } = rig.heard.find(({ kind }) => kind === "propose");
  await rig.advance(450, "preendorse 1");
  for (const signer of [1, 2]) {
    const vote = signed(signer, ballot("preendorse", 1, payload));
    rig.say({ kind: "vote", ...vote, preendorsements: null });
  }
  await rig.settle();
  await rig.advance(700, "endorse 1");
  await rig.settle();

  await rig.stop();
  rig.offsetMs = 200;
  await rig.start();
  await rig.settle();
  const other = payloadOf("a=1");
  const fresh = { payload: other, parentCertificate: null, preendorsements: null };
  rig.say({ kind: "propose", ...signed(1, ballot("propose", 2, other)), ...fresh });
  await rig.settle();
  await rig.advance(1700, "preendorsements");
  expect(rig.said.slice(0, 3)).toEqual(["propose 1", "preendorse 1", "endorse 1"]);
  expect(new Set(rig.said.slice(3))).toEqual(new Set(["preendorsements"]));
  expect(rig.heard.findLast(({ endorsable }) => endorsable).endorsable.payload).toBe(payload);
});

test("a signature whose record cannot be written is never sent", async () => {
  const rig = await Rig.create();
  const { disk } = rig;
  const write = () => Promise.reject(new Error("the disk is full"));
  const openStore = async (...args) => {
    const store = await disk.openStore(...args);
    const [get, range, close] = ["get", "range", "close"].map((name) => store[name].bind(store));
    return { get, range, close, write };
  };
  rig.disk = { ...disk, openStore };
  await rig.start();
  rig.offsetMs = 200;
  await until(() => rig.context.failures.length > 0, "the failure");
  expect(rig.context.failures).toEqual([new Error("the disk is full")]);
  await rig.call("health");
  expect(rig.said).toEqual([]);
});

test("a restart replays to the application what it lacks, and a transaction commits once", async () => {
  const rig = await Rig.create();
  const requests = [];
  rig.application = {
    ...baseApplication,
    finalizeBlock: (request) => requests.push(request) && baseApplication.finalizeBlock(request),
  };
  await rig.start();
  rig.decide(payloadOf("a=1"));
  await until(() => requests.length > 0, "the level");
  await rig.stop();
  await rig.start();
  expect(requests).toEqual([requests[0], requests[0]]);
  expect(requests[0]).toMatchObject({ height: 1, txs: [utf8("a=1")] });
  expect(await rig.call('broadcast_tx_sync?tx="a=1"')).toBe("tx was already committed at height 1");
});

test.each([
  [
    "validators",
    { validatorUpdates: [{ pubKey: publicKeyToProto(keys[1].publicKey), power: 0n }] },
  ],
  ["consensus parameters", { consensusParamUpdates: {} }],
])("an application that changes the %s stops the baker before Commit", async (what, change) => {
  const rig = await Rig.create();
  rig.application = { ...baseApplication, finalizeBlock: () => finalizeResponse(change) };
  await rig.start();
  rig.decide(payloadOf());
  await until(() => rig.context.failures.length > 0, "the failure");
  expect(rig.context.failures[0].message).toContain(
    `changes the ${what} in FinalizeBlock at height 1`,
  );
  expect((await rig.call("status")).sync_info.latest_block_height).toBe("0");
});

test("the pool is bounded, and a client is told why it waits in vain", async () => {
  const rig = await Rig.create();
  const config = { mempool: { size: 1, maxTxBytes: 5 }, rpc: { timeoutBroadcastTxCommitMs: 1 } };
  await rig.start({ config });
  expect(await rig.call('broadcast_tx_sync?tx="a=1234"')).toMatch(/too large.*limit is 5/);
  expect(await rig.call('broadcast_tx_commit?tx="a=1"')).toMatch(/timed out.*may still commit/);
  expect(await rig.call('broadcast_tx_sync?tx="b=1"')).toMatch(/mempool is full/);
  rig.decide(payloadOf("a=1"));
  await until(async () => (await rig.call('broadcast_tx_sync?tx="b=1"')).code === 0, "room");
});

test("a baker that sends a malformed message is dropped", async () => {
  const rig = await Rig.create();
  await rig.start();
  rig.say({ kind: "vote" });
  await until(() => rig.peers.bakers.length === 0, "the link to close");
  expect(rig.context.failures).toEqual([]);
});

test("a node that is no baker is dropped", async () => {
  const rig = await Rig.create();
  await rig.start();
  const stranger = rig.hub.network("stranger");
  onTestFinished(() => stranger.stop());
  const dropped = new Promise((disconnected) => {
    const connected = (link) => link.send(Channel.consensus, utf8(`2 ${"0".repeat(128)}`));
    void stranger.start({ connected, disconnected, received() {}, drained() {} });
  });
  rig.hub.connect("stranger", "baker");
  await dropped;
  expect(rig.baker.readiness().why).toBe("linked to 1 bakers, and a quorum needs 2");
});

test("a baker refuses a store that is missing, newer or another chain's, and a strange key", async () => {
  const rig = await Rig.create();
  const other = { ...genesis, chainId: "other" };
  await expect(rig.start({ genesis: other })).rejects.toThrow(/not the one that the stored chain/);
  await expect(rig.start({ key: generatePrivateKey() })).rejects.toThrow(/does not list this/);
  rig.disk = createMemoryDisk("/memory");
  await expect(rig.start()).rejects.toThrow(/missing or empty.*could sign twice/);
  rig.disk = createMemoryDisk("/memory");
  await (await rig.disk.openStore(STORE_PATH, 2)).close();
  await expect(rig.start()).rejects.toThrow(/format version 2.*newer release/);
});
