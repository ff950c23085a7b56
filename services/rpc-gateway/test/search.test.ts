import { Comet38Client } from "@cosmjs/tendermint-rpc";
import { fromBase64, fromHex, sha256, toHex, utf8, verifyMerkleProof } from "@quorate/crypto";
import { createMemoryDisk } from "@quorate/storage";
import { ManualClock, until } from "@quorate/testkit";
import { expect, test } from "vitest";
import { advanceUntil, testChain } from "./gateway.ts";
import { ScriptedSite, txResult } from "./scripted-site.ts";
import { commitPaying, gatewayOn, hashOf, paid } from "./searching.ts";

async function setUp(options = {}) {
  const script = new ScriptedSite(testChain(), options.clock);
  return { script, ...(await gatewayOn(script, options)) };
}

test("cosmjs finds transactions with proofs, and blocks, as soon as they are committed", async () => {
  const { script, url } = await setUp();
  const client = await Comet38Client.connect(url);
  commitPaying(script, ["7stake", "8stake", "9.5atom"], { events: paid("8stake") });
  commitPaying(script, ["8"]);
  const found = await client.txSearchAll({
    query: "pay.amount = 8 OR pay.amount > 9",
    per_page: 2,
  });
  expect(found.txs.map(({ height, index }) => `${height}/${index}`)).toEqual(["1/1", "1/2", "2/0"]);
  const { tx, result, proof } = await client.tx({ hash: sha256(utf8("8stake")), prove: true });
  expect([tx, result.events[0].type]).toEqual([utf8("8stake"), "pay"]);
  expect(proof.rootHash).toEqual(script.chain.at(1).header.dataHash);
  const { blocks } = await client.blockSearch({ query: "pay.amount >= 8" });
  expect(blocks).toEqual([await client.block(1)]);
});

test.each([1, 2, 5, 1030])("proofs in a block of %i lead to its data hash", async (total) => {
  const { script, call } = await setUp();
  script.commit(Array.from({ length: total }, (_, index) => `tx ${index}`));
  const { txs } = await call("tx_search", { query: "tx.height=1", prove: true, order_by: "desc" });
  expect(txs).toHaveLength(Math.min(total, 30));
  for (const { hash, index, tx, proof } of txs) {
    const { leaf_hash, aunts } = proof.proof;
    const path = { total, index, leafHash: fromBase64(leaf_hash), aunts: aunts.map(fromBase64) };
    const { dataHash } = script.chain.at(1).header;
    expect(verifyMerkleProof(dataHash, fromHex(hash), path)).toBe(true);
    const counts = { total: `${total}`, index: `${index}` };
    expect(proof).toMatchObject({ root_hash: toHex(dataHash), data: tx, proof: counts });
  }
});

test("bytes that succeed in one block and fail in others are looked up as the success", async () => {
  const { script, get, call, places } = await setUp();
  for (const code of [5, 0, 5])
    script.commit(["same"], { response: { txResults: [txResult({ code })] } });
  expect((await get(`tx?hash=0x${hashOf("same")}`)).result).toMatchObject({ height: "2" });
  const query = `tx.hash='${hashOf("same").toLowerCase()}'`;
  expect(await call("tx_search", { query })).toMatchObject({
    txs: [{ height: "2" }],
    total_count: "1",
  });
  expect(await places(`${query} AND tx.height > 0`)).toEqual(["1/0", "2/0", "3/0"]);
});

test("orders and pages have CometBFT's defaults and limits", async () => {
  const { script, call } = await setUp();
  for (let height = 1; height <= 101; height++) script.commit([`tx ${height}`]);
  const ends = async (kind, params) => {
    const { txs, blocks } = await call(`${kind}_search`, {
      query: `${kind}.height > 0`,
      ...params,
    });
    const heights = (txs ?? blocks.map(({ block }) => block.header)).map(({ height }) => height);
    return `${heights[0]}..${heights.at(-1)}`;
  };
  expect(await ends("tx", { per_page: 0 })).toBe("1..30");
  expect(await ends("tx", { per_page: 500, order_by: "desc" })).toBe("101..2");
  expect(await ends("tx", { page: 4 })).toBe("91..101");
  expect(await ends("block", {})).toBe("101..72");
  expect(await ends("block", { order_by: "asc", page: 2, per_page: 2 })).toBe("3..4");
  expect(await call("tx_search", { query: "a.b = 1" })).toEqual({ txs: [], total_count: "0" });
});

test("bad requests are told what is wrong, the malformed ones without a replica", async () => {
  const { script, call } = await setUp({ config: { rpc: { maxQueryCost: 50 } } });
  commitPaying(
    script,
    Array.from({ length: 100 }, (_, index) => `${index}`),
  );
  const query = "tx.height > 0";
  for (const page of [0, -1, 5, "9223372036854775807"]) {
    await expect(call("tx_search", { query, page })).rejects.toThrow("within [1, 4] range");
  }
  await expect(call("tx_search", { query: "pay.amount > 0" })).rejects.toThrow(
    "rpc.max_query_cost",
  );
  await expect(call("tx", { hash: "AAE=" })).rejects.toThrow("tx (0001) not found");
  script.stopReplica();
  await expect(call("tx_search", { query })).rejects.toThrow("the replica is unavailable");
  await expect(call("tx", {})).rejects.toThrow("transaction hash cannot be empty");
  await expect(call("tx_search", {})).rejects.toThrow("offset 0");
  await expect(call("block_search", { query: "a.b = 1 OR" })).rejects.toThrow("offset 10");
  await expect(call("tx_search", { query, order_by: "up" })).rejects.toThrow("order_by");
});

test("a page that would be huge is refused, with a size that works", async () => {
  const { script, call } = await setUp();
  const txResults = [txResult({ data: new Uint8Array(17 * 1024 * 1024) })];
  for (const tx of ["a", "b"]) script.commit([tx], { response: { txResults } });
  await expect(call("tx_search", { query: "tx.height > 0" })).rejects.toThrow("per_page of 1");
});

test("without an index, blocks are still found by hash; switched on, it covers the past", async () => {
  const disk = createMemoryDisk();
  const { script, get, call, service } = await setUp({
    disk,
    config: { txIndex: { indexer: "null" } },
  });
  commitPaying(script, ["1"]);
  script.commit();
  const hash = toHex(script.chain.at(1).blockId.hash);
  expect((await get(`block_by_hash?hash=0x${hash}`)).result).toEqual(
    await call("block", { height: 1 }),
  );
  expect(await call("header_by_hash", { hash })).toEqual(await call("header", { height: 1 }));
  expect(await call("header_by_hash", { hash: hashOf("none") })).toEqual({ header: null });
  expect(await call("block_by_hash", {})).toMatchObject({ block_id: { hash: "" }, block: null });
  await expect(call("tx", {})).rejects.toThrow("transaction indexing is disabled");
  await expect(call("tx_search", {})).rejects.toThrow("transaction indexing is disabled");
  await expect(call("block_search", {})).rejects.toThrow("block indexing is disabled");
  await service.stop();
  expect(await (await gatewayOn(script, { disk })).places("pay.amount = 1")).toEqual(["1/0"]);
});

test("blocks that a stopped gateway missed are indexed at its start, and no others again", async () => {
  const disk = createMemoryDisk();
  const { script, places, service } = await setUp({ disk });
  for (let height = 1; height <= 20; height++) commitPaying(script, [`${height}`]);
  expect(await places("pay.amount > 19")).toEqual(["20/0"]);
  await service.stop();
  commitPaying(script, ["21"]);
  script.reads.length = 0;
  const restarted = await gatewayOn(script, { disk });
  expect(await restarted.call("tx_search", { query: "pay.amount = 0" })).toMatchObject({ txs: [] });
  // The last indexed block is compared, and the new one is read.
  expect(script.reads.filter((name) => name === "results")).toHaveLength(2);
  expect(await restarted.places("pay.amount > 19")).toEqual(["20/0", "21/0"]);
});

test("the index follows the replica unasked, though announcements are lost", async () => {
  const clock = new ManualClock();
  const { script, context } = await setUp({ clock });
  script.commit(["a"], { announce: false });
  const gauge = context.metrics.getSingleMetric("quorate_index_height");
  await until(() => clock.advance(100).then(async () => (await gauge.get()).values[0].value === 1));
});

test("the index is pruned with the replica, and rebuilt for one that has more", async () => {
  const { script, places, get } = await setUp();
  for (const amount of ["1", "2", "3"]) commitPaying(script, [amount]);
  expect(await places("pay EXISTS")).toHaveLength(3);
  script.statusFields = { earliest: script.meta(3) };
  expect(await places("pay EXISTS")).toEqual(["3/0"]);
  expect((await get(`tx?hash=0x${hashOf("2")}`)).error.data).toMatch("not found");
  for (const amount of ["4", "5"]) script.commit([amount], { announce: false });
  script.statusFields = { earliest: script.meta(5) };
  expect(await places("tx.height > 0")).toEqual(["5/0"]);
  script.statusFields = {};
  expect(await places("tx.height > 0")).toHaveLength(5);
});

test("after state sync, indexing starts with the first block that the replica has", async () => {
  const script = new ScriptedSite(testChain({ initialHeight: 500 }));
  script.statusFields = {
    latest: { header: { height: 499 } },
    earliest: { header: { height: 499 } },
  };
  const { places } = await gatewayOn(script);
  expect(await places("tx.height > 0")).toEqual([]);
  script.statusFields = {};
  script.commit(["a"]);
  expect(await places("tx.height > 0")).toEqual(["500/0"]);
});

test.each(["sees the replica fall back", "is stopped meanwhile"])(
  "results that a rollback changes are indexed again, by a gateway that %s",
  async (how) => {
    const disk = createMemoryDisk();
    let { script, places, service } = await setUp({ disk });
    for (const amount of ["1", "2", "3"]) commitPaying(script, [amount]);
    expect(await places("pay EXISTS")).toHaveLength(3);
    if (how === "is stopped meanwhile") await service.stop();
    else {
      script.lag = 2;
      expect(await places("pay EXISTS")).toEqual(["1/0"]);
    }
    for (const height of [2, 3]) {
      script.responses.set(height, { txResults: [txResult({ events: paid("9") })] });
    }
    script.lag = 0;
    commitPaying(script, ["9"]);
    if (how === "is stopped meanwhile") ({ places } = await gatewayOn(script, { disk }));
    expect(await places("pay.amount = 9")).toEqual(["2/0", "3/0", "4/0"]);
    expect(await places("pay.amount < 9")).toEqual(["1/0"]);
  },
);

test.each([0, 2, 3, 5])(
  "a chain that is reset and reaches height %i replaces the old",
  async (height) => {
    const { script, places, get } = await setUp();
    for (const amount of ["1", "2", "3"]) commitPaying(script, [amount]);
    expect(await places("pay EXISTS")).toHaveLength(3);
    const fresh = new ScriptedSite(testChain());
    for (let count = 0; count < height; count++) commitPaying(fresh, ["7"]);
    script.stopReplica();
    fresh.site = script.site;
    fresh.startReplica();
    expect(await places("pay.amount < 7")).toEqual([]);
    expect(await places("pay.amount = 7")).toHaveLength(height);
    expect((await get(`tx?hash=0x${hashOf("1")}`)).error.data).toMatch("not found");
  },
);

test("an index that cannot keep up says so rather than answer from the past", async () => {
  const clock = new ManualClock();
  const { script, get, service } = await setUp({ clock });
  script.beforeRead = (name) => name === "results" && Promise.reject(new Error("no results"));
  script.commit(["a"]);
  const ask = () => advanceUntil(clock, 100, get(`tx?hash=0x${hashOf("a")}`));
  expect((await ask()).error.data).toMatch("the index has reached height 0 of 1: no results");
  await clock.advance(1000);
  expect(service.readiness().why).toMatch("height 0 of 1");
  script.beforeRead = () => {};
  await until(() => clock.advance(100).then(() => service.readiness().ready));
  expect((await ask()).result.height).toBe("1");
});
