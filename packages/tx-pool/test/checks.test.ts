import { describe, expect, test } from "vitest";
import { numbered, result, startSite } from "./site.ts";

describe("rechecks", () => {
  test("after a block the pending go first, and those that fail are evicted", async () => {
    const { attach, submit } = await startSite();
    const replica = await attach({ app: (tx, recheck) => result(recheck && tx === "b" ? 1 : 0) });
    await submit(["a", "b", "c"]);
    void replica.commit(["a"]);
    await submit(["d"]);
    expect(replica.checks).toEqual(["check a,b,c at 0", "recheck b,c at 1", "check d at 1"]);
    expect(await replica.reap()).toEqual(["c", "d"]);
  });

  test("they can be turned off", async () => {
    const { attach, submit } = await startSite({ recheck: false });
    const replica = await attach();
    await submit(["a"]);
    await replica.commit();
    await submit(["b"]);
    expect(replica.checks).toEqual(["check a at 0", "check b at 1"]);
  });

  test("a result that arrives after the next block's notice is checked again", async () => {
    const { attach, gossip } = await startSite();
    const replica = await attach({ manual: true });
    await gossip(["a"]);
    await replica.commit();
    replica.height = 0;
    await replica.answer();
    expect(replica.checks).toEqual(["check a at 0", "recheck a at 1"]);
  });

  test("a batch that gave way to Commit waits for the notice of it", async () => {
    const { attach, gossip } = await startSite();
    const replica = await attach({ manual: true });
    await gossip(["a"]);
    await replica.answer(0);
    expect(replica.checks).toEqual(["check a at 0"]);
    await replica.commit();
    expect(replica.checks).toEqual(["check a at 0", "check a at 1"]);
  });

  test("they wait for a checker that has not reached the cursor", async () => {
    const { attach, submit } = await startSite();
    const [validator, sentry] = [await attach(), await attach({ validator: false })];
    await submit(["a", "b", "c"]);
    await sentry.commit(["a"]);
    await sentry.commit(["b"]);
    await validator.commit(["a"]);
    await validator.commit(["b"]);
    expect(validator.checks).toEqual(["check a,b,c at 0", "recheck c at 2"]);
  });

  test("when blocks keep interrupting them, new transactions take turns with them", async () => {
    const { attach, submit, gossip } = await startSite();
    const replica = await attach();
    await submit(["a", "b"]);
    replica.manual = true;
    await replica.commit();
    await gossip(["c"]);
    for (let round = 0; round < 3; round++) {
      await replica.commit();
      await replica.answer();
    }
    expect(replica.checks.slice(1)).toEqual([
      "recheck a,b at 1",
      "recheck a,b at 2",
      "check c at any",
      "recheck a,b at 4",
    ]);
    expect(await replica.reap()).toEqual(["a", "b", "c"]);

    replica.manual = false;
    await replica.answer();
    void replica.commit();
    await submit(["d"]);
    expect(replica.checks.slice(-2)).toEqual(["recheck a,b,c at 5", "check d at 5"]);
  });
});

describe("batches", () => {
  test("they grow to a bounded count", async () => {
    const { attach, submit } = await startSite();
    const replica = await attach();
    await submit(numbered(6000));
    expect(replica.batches.map(({ txs }) => txs.length)).toEqual([256, 512, 1024, 2048, 2048, 112]);
  });

  test("they are bounded in bytes", async () => {
    const { attach, submit } = await startSite();
    const replica = await attach();
    await submit(numbered(5, 800_000));
    expect(replica.batches.map(({ txs }) => txs.length)).toEqual([2, 2, 1]);
  });

  test("they shrink for a slow application, whose late answer still counts", async () => {
    const { attach, gossip, clock, mempool } = await startSite();
    const replica = await attach({ manual: true });
    await gossip(numbered(1000));
    await clock.advance(5000);
    await replica.answer();
    expect(replica.batches.map(({ txs }) => txs.length)).toEqual([256, 128]);
    expect(mempool.stats().pendingTxs).toBe(256);
  });
});

describe("the checker", () => {
  test("is a sentry only while the validator is away; each sees the whole pool as new", async () => {
    const { attach, submit } = await startSite({ recheck: false });
    const sentry = await attach({ validator: false });
    await submit(["a"]);
    const validator = await attach();
    await submit(["b"]);
    await validator.detach();
    await submit(["c"]);
    expect(validator.checks).toEqual(["check a at 0", "check b at 0"]);
    expect(sentry.checks).toEqual(["check a at 0", "check a,b at 0", "check c at 0"]);
  });

  test("is a sentry while the validator lags", async () => {
    const { attach, submit, clock } = await startSite();
    const [validator, sentry] = [await attach(), await attach({ validator: false })];
    await sentry.commit();
    await clock.advance(2500);
    await submit(["a"]);
    expect([validator.checks, sentry.checks]).toEqual([[], ["check a at 1"]]);
    await validator.commit();
    expect(validator.checks).toEqual(["check a at 1"]);
  });

  test("is a sentry from when the validator stalls until a while after it answers", async () => {
    const { attach, submit, clock } = await startSite();
    const validator = await attach({ manual: true, app: () => result(9) });
    const sentry = await attach({ validator: false });
    const answer = submit(["a"]);
    await clock.advance(2000);
    expect(sentry.checks).toEqual([]);
    await clock.advance(500);
    expect(await answer).toEqual([0]);
    await validator.answer();
    await clock.advance(4500);
    expect(validator.checks).toHaveLength(1);
    await clock.advance(500);
    expect(validator.checks).toHaveLength(2);
  });

  test("may take the pool for replays on its return: the next block decides", async () => {
    const { attach, submit } = await startSite();
    const seen = new Set<string>();
    const app = (tx: string) => result(seen.size < seen.add(tx).size ? 0 : 1);
    const before = await attach({ app });
    await submit(["valid", "stale"]);
    await before.detach();
    const after = await attach({ app });
    expect(await after.reap()).toEqual(["valid", "stale"]);
    seen.delete("valid");
    await after.commit();
    expect(await after.reap()).toEqual(["valid"]);
    expect(after.checks).toEqual(["check valid,stale at 0", "check valid,stale at 1"]);
  });
});
