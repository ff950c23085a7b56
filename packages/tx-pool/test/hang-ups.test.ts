import { expect, test } from "vitest";
import { IN_CACHE, numbered, result, startSite, texts } from "./site.ts";

const HUNG_UP = expect.stringMatching(/application hung up/);

/** Reattaches for ten seconds. A batch that holds a fatal transaction gets no answer at all. */
async function runApplication({ attach, clock }, isFatal, first = undefined) {
  let replica = first ?? (await attach({ manual: true }));
  const lifetimesMs = [];
  let sinceMs = clock.elapsedMs();
  for (const endMs = sinceMs + 10_000; clock.elapsedMs() < endMs; ) {
    if (!replica.isAsked()) await clock.advance(250);
    else if (!texts(replica.batches.at(-1).txs).some(isFatal)) await replica.answer();
    else {
      if (lifetimesMs.push(clock.elapsedMs() - sinceMs) > 20) throw new Error("it stays down");
      await replica.detach();
      replica = await attach({ manual: true, height: replica.height });
      sinceMs = clock.elapsedMs();
    }
  }
  return { replica, lifetimesMs };
}

test("a fatal transaction is refused for good, and the rest of its batch keeps its order", async () => {
  const site = await startSite();
  const answers = site.submit(["a", "fatal", "b", "c"]);
  const { replica, lifetimesMs } = await runApplication(site, (tx) => tx === "fatal");
  expect(await answers).toEqual([0, HUNG_UP, 0, 0]);
  expect(lifetimesMs).toHaveLength(3);
  expect(await replica.reap()).toEqual(["a", "b", "c"]);
  expect(await site.submit(["fatal"])).toEqual([IN_CACHE]);
  expect(site.mempool.stats().refused.hang_up).toBe(1);
});

test("between fatal transactions the node is left time to make blocks", async () => {
  const site = await startSite();
  await site.gossip(["fatal 1", "fatal 2", "a", "fatal 3", "b"]);
  const { replica, lifetimesMs } = await runApplication(site, (tx) => tx.startsWith("fatal"));
  expect(lifetimesMs.filter((ms) => ms >= 1500)).toHaveLength(3);
  expect(await replica.reap()).toEqual(["a", "b"]);
});

test("one that turns fatal while it is pending is evicted", async () => {
  const site = await startSite();
  const first = await site.attach();
  await site.submit(["a", "fatal", "b"]);
  first.manual = true;
  await first.commit();
  const { replica } = await runApplication(site, (tx) => tx === "fatal", first);
  expect(await replica.reap()).toEqual(["a", "b"]);
  expect(site.mempool.stats()).toMatchObject({ evicted: 1, pendingBytes: 2 });
});

test("a pending one that draws an Exception, which a hang-up may follow, is not tried again", async () => {
  const { attach, submit } = await startSite();
  const first = await attach();
  await submit(["a", "fatal"]);
  await first.detach();
  const exception = { ...result(1), codespace: "quorate" };
  await (await attach({ app: (tx) => (tx === "fatal" ? exception : result()) })).detach();
  expect((await attach()).checks).toEqual(["check a at 0"]);
});

test("an application that restarts again and again, answering nothing, costs none", async () => {
  const site = await startSite();
  await site.gossip(["a", "b"]);
  for (let restarts = 0; restarts < 10; restarts++) {
    const replica = await site.attach({ manual: true });
    await site.clock.advance(1000);
    await replica.detach();
  }
  const { replica } = await runApplication(site, () => false);
  expect(await replica.reap()).toEqual(["a", "b"]);
});

test("an answer clears a transaction, which then travels in batches again", async () => {
  const { attach, gossip, mempool } = await startSite();
  await gossip(numbered(3));
  for (let restarts = 0; restarts < 5; restarts++) {
    await (await attach({ manual: true })).detach();
    const replica = await attach();
    await replica.detach();
  }
  expect(mempool.stats().pendingTxs).toBe(3);
  expect((await attach()).checks).toEqual(["check 0,1,2 at 0"]);
});
