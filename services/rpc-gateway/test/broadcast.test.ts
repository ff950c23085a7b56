import { sha256, toHex, utf8 } from "@quorate/crypto";
import { ManualClock, until } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import { advanceUntil, broadcast, gateway, testChain } from "./gateway.ts";
import { accepted } from "./scripted-site.ts";

/** For the tests that count reads of results, which the index makes too. */
const UNINDEXED = { txIndex: { indexer: "null" } };
const hashOf = (tx: string) => toHex(sha256(utf8(tx)));
const textOf = (tx: Uint8Array) => Buffer.from(tx).toString();
const numbered = (count: number, bytes = 0) =>
  Array.from({ length: count }, (_, index) => `tx${index}`.padEnd(bytes));

function gate() {
  let open: () => void;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { opened, open };
}

describe("broadcast_tx_sync and _async", () => {
  test.each(["sync", "async"])("a batch of %s calls is one call of the mempool", async (mode) => {
    const { post, script } = await gateway();
    const txs = numbered(100, 1024);
    const answers = await post(txs.map((tx, id) => broadcast(mode, tx, id)));
    expect(answers.map(({ result }) => result.hash)).toEqual(txs.map(hashOf));
    expect(script.submits).toHaveLength(1);
    expect(script.submits[0].txs.map(textOf)).toEqual(txs);
    expect(script.submits[0].skipResults).toBe(mode === "async");
  });

  test("a large batch goes in bounded calls, one after another", async () => {
    const { post, get, script } = await gateway();
    const { opened, open } = gate();
    script.beforeSubmit = () => opened;
    const txs = numbered(5, 400_000);
    const answers = post(txs.map((tx) => broadcast("sync", tx)));
    await until(() => script.submits.length > 0);
    await get("health");
    expect(script.submits).toHaveLength(1);
    open();
    await answers;
    expect(script.submits.map(({ txs }) => txs.length)).toEqual([2, 2, 1]);
    expect(script.submits.flatMap(({ txs }) => txs.map(textOf))).toEqual(txs);
  });

  test("the application's verdict is a result, and the mempool's refusal an error", async () => {
    const { post, script } = await gateway();
    const verdict = { code: 5, data: utf8("\n"), log: 'no "funds"', codespace: "bank" };
    script.admit = (tx) =>
      textOf(tx) === "full" ? { refusal: "mempool is full" } : accepted(verdict);
    const modes = ["sync", "async", "commit"];
    const answers = await post(modes.flatMap((m) => [broadcast(m, "poor"), broadcast(m, "full")]));
    expect(answers).toMatchObject([
      { result: { ...verdict, data: "0A", hash: hashOf("poor") } },
      { error: { code: -32603, data: "mempool is full" } },
      { result: { code: 0, data: "", log: "", codespace: "", hash: hashOf("poor") } },
      { error: { code: -32603, data: "mempool is full" } },
      { result: { check_tx: { code: 5, data: "Cg==" }, tx_result: { code: 0 }, height: "0" } },
      { error: { code: -32603, data: "error on broadcastTxCommit: mempool is full" } },
    ]);
  });

  test("a missing verdict is not taken for success", async () => {
    const { post, script } = await gateway();
    script.admit = () => ({ refusal: "", result: undefined });
    expect((await post(broadcast("sync", "a"))).error.data).toContain("answer is incomplete");
  });

  test("they fail while the mempool is away or frozen, and work when it is back", async () => {
    const clock = new ManualClock();
    const { post, get, script } = await gateway({ clock });
    const send = (stepMs: number) => advanceUntil(clock, stepMs, post(broadcast("sync", "a")));
    script.stopMempool();
    expect((await send(0)).error.data).toContain("the mempool is unavailable");
    expect((await get("num_unconfirmed_txs")).error.data).toContain("the mempool is unavailable");
    script.startMempool();
    script.beforeSubmit = () => new Promise(() => {});
    expect((await send(1000)).error.data).toMatch(/did not answer in time.*may or may not/);
    script.beforeSubmit = () => {};
    expect((await send(0)).result.code).toBe(0);
  });

  test.each([
    ["count", 50_000, 0],
    ["bytes", 64, 1024 * 1024],
  ])("what waits for the mempool is bounded in %s", async (_, count, bytes) => {
    const clock = new ManualClock();
    const rpc = { maxRequestBatchSize: 0, maxBodyBytes: 100 * 1024 * 1024 };
    const { post, script } = await gateway({ clock, rpc });
    const batch = numbered(count + 1, bytes).map((tx) => broadcast("async", tx));
    const answers = await advanceUntil(clock, 0, post(batch));
    expect(answers.findIndex(({ error }) => error)).toBe(count);
    expect(answers[count].error.data).toContain("the gateway is busy");
    expect(script.submits.flatMap(({ txs }) => txs).length).toBe(count);
    expect((await advanceUntil(clock, 0, post(batch[count]))).result.code).toBe(0);
  });
});

describe("broadcast_tx_commit", () => {
  async function submitted(script, count = 1) {
    await until(() => script.submits.flatMap(({ txs }) => txs).length >= count);
  }

  test("hundreds of waiters share one read of each block, and get their own results", async () => {
    const { post, script } = await gateway(UNINDEXED);
    const txs = numbered(500);
    const answers = post(txs.map((tx) => broadcast("commit", tx)));
    await submitted(script, 500);
    script.commit(["other", ...txs.slice(0, 200)]);
    script.commit(txs.slice(200));
    expect((await answers).map(({ result }) => [result.height, result.tx_result.log])).toEqual(
      txs.map((_, index) => (index < 200 ? ["1", `1/${index + 1}`] : ["2", `2/${index - 200}`])),
    );
    expect(script.reads.filter((name) => name === "results")).toHaveLength(2);
    expect(script.submits[0].txs.map(textOf)).toEqual(txs);
  });

  test("a commit that is read before the mempool answers is not missed", async () => {
    const { post, script } = await gateway({
      ...UNINDEXED,
      chain: testChain({ initialHeight: 1000 }),
    });
    script.beforeSubmit = async () => {
      script.commit(["a"]);
      script.commit(["a"]);
      await until(() => script.reads.filter((name) => name === "results").length === 2);
    };
    expect((await post(broadcast("commit", "a"))).result).toMatchObject({
      height: "1000",
      check_tx: { gas_wanted: "1" },
    });
  });

  test("an older copy is not reported, though another waiter has yet to read its block", async () => {
    const { post, script } = await gateway();
    const other = post(broadcast("commit", "other"));
    await submitted(script);
    script.beforeRead = (name) => {
      if (name === "results" && script.submits.length < 2) throw new Error("not yet");
    };
    script.commit(["a"], { announce: false });
    const answer = post(broadcast("commit", "a"));
    await submitted(script, 2);
    script.commit(["other", "a"]);
    expect((await answer).result.tx_result.log).toBe("2/1");
    expect((await other).result.tx_result.log).toBe("2/0");
  });

  test("a replica that lags the announcements shows no older copy, and is waited for", async () => {
    const { post, script } = await gateway();
    script.lag = 1;
    script.commit(["a"]);
    const answer = post(broadcast("commit", "a"));
    await submitted(script);
    script.lag = 2;
    script.commit(["a"]);
    const reads = script.reads.length;
    await until(() => script.reads.length > reads);
    script.lag = 0;
    expect((await answer).result.height).toBe("2");
  });

  test("nothing is sent while the replica catches up", async () => {
    const { post, script } = await gateway();
    script.statusFields = { catchingUp: true };
    const answer = post(broadcast("commit", "a"));
    await until(() => script.reads.length > 8);
    expect(script.submits).toEqual([]);
    script.commit(["a"], { announce: false });
    script.statusFields = {};
    await submitted(script);
    script.commit(["a"]);
    expect((await answer).result.height).toBe("2");
  });

  test("an announcement is acted on without waiting for the poll", async () => {
    const clock = new ManualClock();
    const { post, script } = await gateway({ clock });
    script.beforeSubmit = () => script.commit(["a"]);
    expect((await advanceUntil(clock, 0, post(broadcast("commit", "a")))).result.height).toBe("1");
  });

  test("a waiter outlasts a lost announcement and a replica's restart", async () => {
    const { post, script, service } = await gateway();
    const answer = post(broadcast("commit", "a"));
    await submitted(script);
    script.stopReplica();
    script.commit(["a"], { announce: false });
    expect((await post(broadcast("commit", "b"))).error.data).toMatch(/unavailable.*was not sent/);
    await until(() => !service.readiness().ready);
    script.startReplica();
    expect((await answer).result.height).toBe("1");
  });

  test("a timeout names the transaction", async () => {
    const clock = new ManualClock();
    const { post } = await gateway({ clock, rpc: { timeoutBroadcastTxCommitMs: 2000 } });
    expect((await advanceUntil(clock, 100, post(broadcast("commit", "a")))).error.data).toBe(
      `timed out waiting for tx to be included in a block; tx ${hashOf("a")} may still commit`,
    );
  });

  test("clients that leave leave no timer and no reader behind", async () => {
    const clock = new ManualClock();
    const { post, script, service } = await gateway({ ...UNINDEXED, clock });
    await until(() => service.readiness().ready);
    await clock.advance(0);
    const idleTimers = clock.pendingTimers;
    const leave = new AbortController();
    const batch = numbered(300).map((tx) => broadcast("commit", tx));
    const answers = post(batch, { signal: leave.signal }).catch(() => "left");
    await advanceUntil(clock, 0, submitted(script, 300));
    expect(clock.pendingTimers).toBeGreaterThan(300);
    leave.abort();
    expect(await answers).toBe("left");
    await until(() => clock.pendingTimers === idleTimers);
    script.commit(numbered(300));
    await clock.advance(500);
    expect(script.reads).not.toContain("results");
    await service.stop();
    expect(clock.pendingTimers).toBe(0);
  });

  test("a gateway that stops tells its waiters", async () => {
    const { post, script, service } = await gateway();
    const answer = post(broadcast("commit", "a"));
    await submitted(script);
    await service.stop();
    expect((await answer).error.data).toBe(
      `the gateway is stopping; tx ${hashOf("a")} may still commit`,
    );
  });
});
