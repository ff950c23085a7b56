import { describe, expect, test } from "vitest";
import { IN_CACHE, numbered, result, startSite } from "./site.ts";

describe("admission", () => {
  test("each transaction gets its own answer, and only the accepted are pending", async () => {
    const { attach, submit, client } = await startSite({ maxTxBytes: 4 });
    const replica = await attach({ app: (tx) => result(tx === "bad" ? 7 : 0) });
    expect(await submit(["a", "bad", "a", "large", "bb"])).toEqual([
      0,
      7,
      IN_CACHE,
      "Tx too large. Max size is 4, but got 5",
      0,
    ]);
    expect(replica.checks).toEqual(["check a,bad,bb at 0"]);
    expect(await client.size({})).toEqual({ count: 2, bytes: 3 });
    expect(await submit([])).toEqual([]);
  });

  test.each([
    [{ size: 2, maxTxsBytes: 99 }, "number of txs 2 (max: 2), total txs bytes 4 (max: 99)"],
    [{ size: 9, maxTxsBytes: 5 }, "number of txs 2 (max: 9), total txs bytes 4 (max: 5)"],
  ])("unchecked transactions fill a pool of %o; the refused may return", async (config, why) => {
    const { attach, submit } = await startSite(config);
    const replica = await attach({ manual: true });
    const full = `mempool is full: ${why}`;
    expect(await submit(["aa", "bb", "cc"], true)).toEqual(["queued", "queued", full]);
    replica.manual = false;
    await replica.answer();
    await replica.commit(["aa"]);
    expect(await submit(["cc"])).toEqual([0]);
  });

  test.each([
    [0, 16],
    [3, 10],
    [10, 2],
  ])("with %i from peers, clients get %i of 16 places, and peers the rest", async (peers, own) => {
    const { attach, gossip, submit, client } = await startSite({ size: 16 });
    const replica = await attach();
    const txs = numbered(60);
    await gossip(txs.slice(0, peers));
    const answers = await submit(txs.slice(20, 37));
    expect(answers.filter((answer) => answer === 0)).toHaveLength(own);
    expect(answers.at(-1)).toMatch(/^mempool is full: number of txs/);
    await gossip(txs.slice(40, 56));
    expect((await client.size({})).count).toBe(16);
    await replica.commit(txs);
    expect(await submit(numbered(16, 9))).toEqual(Array(16).fill(0));
  });

  test("what no block could hold is refused", async () => {
    const { attach, submit } = await startSite();
    await attach({ limits: { maxBytes: 5, maxGas: 10n }, app: (tx) => result(0, BigInt(tx)) });
    expect(await submit(["010", "0010", "11", "-1"])).toEqual([
      0,
      "tx pre check: tx size is too big: 6, max: 5",
      "gas wanted 11 is greater than max gas 10",
      "gas wanted -1 is negative",
    ]);
  });

  test("lower limits evict what would block the queue, and it may return", async () => {
    const { attach, submit } = await startSite();
    const replica = await attach({ app: (tx) => result(0, BigInt(tx)) });
    await submit(["00001", "9", "2"]);
    replica.limits = { maxBytes: 6, maxGas: 5n };
    await replica.commit();
    expect(await replica.reap()).toEqual(["2"]);
    replica.limits = { maxBytes: 99, maxGas: 99n };
    await replica.commit();
    expect(await submit(["00001", "9"])).toEqual([0, 0]);
  });

  test("a kept transaction does not hold on to the message that it came in", async () => {
    const { attach, client } = await startSite();
    const replica = await attach();
    await client.submit({ txs: [new Uint8Array(1 << 20).subarray(8, 108)], skipResults: false });
    expect(replica.batches[0]?.txs[0]?.buffer.byteLength).toBe(100);
  });

  test("huge calls are refused, and so are more answers than can be held", async () => {
    const { attach, submit, settle, mempool } = await startSite({ size: 10 });
    await attach({ manual: true });
    const copies = (tx: string, count: number) => new Array(count).fill(tx);
    await expect(submit(copies("", 65_537))).rejects.toMatchObject({ code: "invalid" });
    void submit(copies("", 65_536));
    void submit(copies("a", 65_536));
    await settle();
    await expect(submit(copies("b", 11))).rejects.toMatchObject({ code: "exhausted" });
    expect(mempool.stats().uncheckedTxs).toBe(2);
  });
});

describe("duplicates", () => {
  test("after the cache overflows, a pending transaction still has one copy", async () => {
    const { attach, submit, gossip } = await startSite({
      cacheSize: 2,
      keepInvalidTxsInCache: true,
    });
    const replica = await attach({ app: (tx) => result(tx === "kept" ? 0 : 1) });
    await submit(["kept", ...numbered(10)]);
    expect(await submit(["kept", "0", "9"])).toEqual([IN_CACHE, 1, IN_CACHE]);
    await gossip(["kept"]);
    expect(await replica.reap()).toEqual(["kept"]);
  });

  test("the cache forgets what was used longest ago", async () => {
    const { attach, submit } = await startSite({ cacheSize: 3 });
    const replica = await attach();
    for (const tx of ["a", "b", "c"]) await replica.commit([tx]);
    await submit(["a"]);
    await replica.commit(["d"]);
    expect(await submit(["a", "b", "c", "d"])).toEqual([IN_CACHE, 0, IN_CACHE, IN_CACHE]);
  });

  test("late gossip brings back nothing of a block, even one larger than the cache", async () => {
    const { attach, submit, gossip } = await startSite({ cacheSize: 2 });
    const replica = await attach();
    await submit(numbered(5));
    await replica.commit(numbered(10));
    await gossip(numbered(10));
    expect(await replica.reap()).toEqual([]);
  });

  test("a transaction committed while it is queued or being checked stays out", async () => {
    const { attach, submit, settle, announced } = await startSite();
    const sentry = await attach({ validator: false });
    const validator = await attach({ manual: true });
    const answers = Promise.all([submit(["checking"]), submit(["queued"])]);
    await settle();
    await sentry.commit(["checking", "queued"]);
    await validator.answer();
    expect(await answers).toEqual([[IN_CACHE], [IN_CACHE]]);
    expect(await validator.reap()).toEqual([]);
    expect(announced).toEqual([]);
  });

  test.each([
    [false, [1, 1, 0]],
    [true, [IN_CACHE, IN_CACHE, IN_CACHE]],
  ])("keepInvalidTxsInCache %s decides if failures may return", async (keep, answers) => {
    const { attach, submit } = await startSite({ keepInvalidTxsInCache: keep });
    const replica = await attach({ app: (tx) => result(tx === "refused" ? 1 : 0) });
    await submit(["refused", "evicted", "failed"]);
    replica.app = (tx) => result(tx === "failed" ? 0 : 1);
    await replica.commit(["failed"], [0]);
    expect(await replica.reap()).toEqual([]);
    expect(await submit(["refused", "evicted", "failed"])).toEqual(answers);
  });
});

describe.each([false, true])("without a replica, with skipResults %s", (skipResults) => {
  test("a call waits for one", async () => {
    const { attach, submit, clock } = await startSite();
    const answer = submit(["a"], skipResults);
    await clock.advance(1900);
    const replica = await attach();
    expect(await answer).toEqual([skipResults ? "queued" : 0]);
    expect(await replica.reap()).toEqual(["a"]);
  });

  test("a call soon fails as unavailable, and can be made again", async () => {
    const { attach, submit, gossip, clock } = await startSite();
    await gossip(["from a peer"]);
    const error = submit(["a"], skipResults).catch((error) => error);
    await clock.advance(2500);
    expect(await error).toMatchObject({
      code: "unavailable",
      message: expect.stringContaining("no validator or sentry is attached"),
    });
    const replica = await attach();
    expect(await replica.reap()).toEqual(["from a peer"]);
    expect(await submit(["a"])).toEqual([0]);
  });
});

test("a call that loses its replica halfway reports what was admitted", async () => {
  const { attach, submit, settle, clock } = await startSite();
  const replica = await attach({ manual: true });
  const answer = submit(["a", "b"]);
  await settle();
  await replica.answer(1);
  await replica.detach();
  await clock.advance(2500);
  expect(await answer).toEqual([0, expect.stringContaining("no validator or sentry")]);
});

test("stopping fails the waiting calls and leaves no timer", async () => {
  const { attach, submit, settle, stop, clock } = await startSite();
  await attach({ manual: true });
  const error = submit(["a"]).catch((error) => error);
  await settle();
  await stop();
  expect(await error).toMatchObject({ code: "unavailable" });
  expect(clock.pendingTimers).toBe(0);
});
