import { utf8 } from "@quorate/crypto";
import { describe, expect, test } from "vitest";
import { IN_CACHE, numbered, result, startSite, texts } from "./site.ts";

describe("a transaction's status", () => {
  test("tells pending, committed, dropped and unknown apart", async () => {
    const { attach, submit, status } = await startSite();
    const replica = await attach();
    const txs = ["waits", "succeeds", "fails", "spoils"];
    await submit(txs);
    const verdict = { ...result(5), codespace: "bank", log: "no funds" };
    replica.app = (tx) => (tx === "waits" ? result() : verdict);
    await replica.commit(["succeeds", "fails"], [1]);
    await submit(["refused"], true);
    expect(await Promise.all([...txs, "refused", "other"].map(status))).toEqual([
      "pending",
      "committed at 1",
      "committed at 1",
      "dropped: a recheck failed with code 5 (bank): no funds",
      "dropped: CheckTx failed with code 5 (bank): no funds",
      "unknown",
    ]);
  });

  test("follows one that is dropped, sent again, succeeds and is replayed", async () => {
    const { attach, submit, status } = await startSite();
    const replica = await attach({ app: () => ({ ...result(1), log: "é".repeat(9999) }) });
    await submit(["a"], true);
    expect((await status("a")).length).toBeLessThan(256);
    replica.app = () => result();
    await submit(["a"]);
    expect(await status("a")).toBe("pending");
    await replica.commit(["a"]);
    await replica.commit(["a"], [0]);
    expect(await status("a")).toBe("committed at 1");
  });

  test("outlasts peers' invalid transactions, but not any number of later drops", async () => {
    const { attach, submit, gossip, status, clock } = await startSite({ size: 10_000 });
    await attach({ app: () => result(1) });
    await submit(["own"], true);
    await gossip(["peer's"]);
    await gossip(numbered(10_000));
    expect([await status("own"), await status("peer's")]).toEqual([
      "dropped: CheckTx failed with code 1",
      "unknown",
    ]);
    await submit(numbered(10_000), true);
    await clock.advance(500);
    expect(await status("own")).toBe("unknown");
  });
});

test("a list has the oldest, within a count and a size", async () => {
  const { attach, submit, client } = await startSite();
  await attach();
  await submit(["a", "b", ...numbered(17, 1024 * 1024)]);
  const { txs, count } = await client.list({ limit: 2 });
  expect([texts(txs), count]).toEqual([["a", "b"], 19]);
  expect((await client.list({ limit: 100 })).txs.length).toBe(18);
});

test("a flush drops everything for good, empties the cache, and lets them be sent again", async () => {
  const { attach, submit, client, settle, disk } = await startSite();
  const replica = await attach();
  await submit(["pending", "committed"]);
  await replica.commit(["committed"]);
  expect(await submit(["committed"])).toEqual([IN_CACHE]);
  replica.manual = true;
  const waiting = submit(["checking"]);
  await settle();
  await client.flush({});
  expect(await waiting).toEqual(["the operator flushed the mempool"]);
  const { status } = await startSite({}, disk);
  expect(await status("pending")).toBe("dropped: the operator flushed the mempool");
  replica.manual = false;
  await replica.answer();
  expect(await replica.reap()).toEqual([]);
  expect(await submit(["pending", "committed"])).toEqual([0, 0]);
});

describe("a trial", () => {
  test("gives the application's result, after the rechecks, and admits nothing", async () => {
    const { attach, submit, client, settle, status } = await startSite();
    const replica = await attach({ app: (tx) => result(tx === "bad" ? 4 : 0) });
    await submit(["pending"]);
    replica.manual = true;
    await replica.commit();
    const trials = Promise.all(["bad", "good"].map((tx) => client.trial({ tx: utf8(tx) })));
    await settle();
    await replica.answer();
    await replica.answer(1);
    await replica.answer();
    expect((await trials).map(({ code }) => code)).toEqual([4, 0]);
    expect(replica.checks.slice(1)).toEqual([
      "recheck pending at 1",
      "check bad,good at 1",
      "check good at 1",
    ]);
    expect([await replica.reap(), await status("good")]).toEqual([["pending"], "unknown"]);
  });

  test("takes turns with new transactions", async () => {
    const { attach, submit, client, settle } = await startSite();
    const replica = await attach({ manual: true });
    const calls = [client.trial({ tx: utf8("x") }), client.trial({ tx: utf8("y") }), submit(["a"])];
    await settle();
    while (replica.isAsked()) await replica.answer();
    await Promise.all(calls);
    expect(replica.checks).toEqual(["check x at 0", "check a at 0", "check y at 0"]);
  });

  test("fails when too large, too many, left unanswered or without a replica", async () => {
    const { attach, client, settle, clock } = await startSite({ maxTxBytes: 1 });
    const failure = (tx: string) => client.trial({ tx: utf8(tx) }).catch(({ message }) => message);
    expect(await failure("ab")).toContain("Tx too large");
    const replica = await attach({ manual: true });
    const lost = failure("a");
    await settle();
    await replica.detach();
    expect(await lost).toContain("the replica left");
    const stranded = Promise.all(numbered(1001).map(() => failure("a")));
    await clock.advance(2500);
    expect([...new Set(await stranded)]).toEqual([
      expect.stringContaining("no validator or sentry"),
      expect.stringContaining("the mempool is busy"),
    ]);
  });
});
