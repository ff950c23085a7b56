import { sha256, toHex, utf8 } from "@quorate/crypto";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { until } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import { broadcast, gateway } from "./gateway.ts";
import { txResult } from "./scripted-site.ts";
import { named, subscriber } from "./subscriber.ts";

const HASH = toHex(sha256(utf8("a")));
const PENDING = { $case: "pending", value: true };
const DROPPED = { $case: "droppedBecause", value: "why" };
const committedAt = (height: number) => ({ $case: "committed", value: { height } });

async function withMempool(calls, options = {}) {
  const site = await gateway(options);
  site.script.stopMempool();
  if (calls) site.script.site.serve(MempoolDefinition, calls);
  return site;
}

/** Each code is that of one block's copy of the transaction. */
async function statusOf(codes: number[], reply, indexer = "kv") {
  const calls = reply && { txStatus: () => ({ cursor: codes.length, ...reply }) };
  const { get, script } = await withMempool(calls, { txIndex: { indexer } });
  for (const code of codes) {
    script.commit(["other", "a"], { response: { txResults: [txResult(), txResult({ code })] } });
  }
  const { result, error } = await get(`tx_status?hash=0x${HASH}`);
  return result ?? error.data;
}

describe("tx_status", () => {
  const inBlock = (height: number, code: number) => {
    return { status: "committed", height: `${height}`, index: 1, code, codespace: "", log: "" };
  };

  test.each([
    ["nobody knows it", [], {}, { status: "unknown" }],
    ["the mempool holds it", [], { fate: PENDING }, { status: "pending" }],
    ["the mempool dropped it", [], { fate: DROPPED }, { status: "dropped", reason: "why" }],
    ["only the index remembers it", [7], {}, inBlock(1, 7)],
    ["another site committed what this one dropped", [0], { fate: DROPPED }, inBlock(1, 0)],
    ["it succeeded, and then failed", [0, 7], { fate: committedAt(2) }, inBlock(1, 0)],
    ["it failed, and was sent again", [7], { fate: PENDING }, { status: "pending" }],
    ["the mempool lags the chain", [7], { fate: PENDING, cursor: 0 }, inBlock(1, 7)],
    ["the replica lags the mempool", [7], { fate: committedAt(2) }, { status: "pending" }],
    ["it is committed and the mempool is away", [0], undefined, inBlock(1, 0)],
  ])("when %s", async (_, codes, reply, status) => {
    expect(await statusOf(codes, reply)).toEqual({ hash: HASH, ...status });
  });

  test("without an index, a commit that the mempool remembers is read from its block", async () => {
    expect(await statusOf([7], { fate: committedAt(1) }, "null")).toMatchObject(inBlock(1, 7));
  });

  test("a service that is away is an error, never `unknown`", async () => {
    expect(await statusOf([], undefined)).toContain("the mempool is unavailable");
    let fate: unknown;
    const { get, script } = await withMempool({ txStatus: () => ({ fate, cursor: 0 }) });
    script.stopReplica();
    expect((await get(`tx_status?hash=0x${HASH}`)).error.data).toContain("replica is unavailable");
    fate = PENDING;
    expect((await get(`tx_status?hash=0x${HASH}`)).result.status).toBe("pending");
    expect((await get("tx_status?hash=0xab")).error.data).toBe(
      "hash must have 32 bytes, but has 1",
    );
  });
});

test("unconfirmed_txs has CometBFT's default and greatest limit", async () => {
  const list = ({ limit }) => ({ txs: Array(limit).fill(utf8("a")), count: 500, bytes: 500 });
  const { get } = await withMempool({ list });
  const count = async (query) => (await get(`unconfirmed_txs${query}`)).result.n_txs;
  const queries = ["", "?limit=0", "?limit=-1", "?limit=100", "?limit=101"];
  expect(await Promise.all(queries.map(count))).toEqual(["30", "30", "30", "100", "100"]);
  expect((await get("unconfirmed_txs?limit=1")).result).toEqual({
    n_txs: "1",
    total: "500",
    total_bytes: "500",
    txs: ["YQ=="],
  });
});

test("unsafe_flush_mempool exists only with rpc.unsafe", async () => {
  let flushes = 0;
  const flush = () => ++flushes && {};
  const ask = async (rpc) => {
    const { post } = await withMempool({ flush }, { rpc });
    return post({ jsonrpc: "2.0", id: 1, method: "unsafe_flush_mempool" });
  };
  expect([(await ask({})).error.code, flushes]).toEqual([-32601, 0]);
  expect([(await ask({ unsafe: true })).result, flushes]).toEqual([{}, 1]);
});

test("hundreds of waiting commit calls leave the only subscription slot free", async () => {
  const site = await gateway({ rpc: { maxSubscriptionClients: 1, maxSubscriptionsPerClient: 1 } });
  const txs = Array.from({ length: 300 }, (_, index) => `tx${index}`);
  const answers = site.post(txs.map((tx) => broadcast("commit", tx)));
  await until(() => site.script.submits.flatMap(({ txs }) => txs).length === 300);
  await (await subscriber(site)).subscribe(named("NewBlock"));
  site.script.commit(txs);
  expect((await answers).map(({ result }) => result.height)).toEqual(Array(300).fill("1"));
});
