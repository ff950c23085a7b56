import fc from "fast-check";
import { expect, test } from "vitest";
import { numbered, ROOMY, result, startSite } from "./site.ts";

test.each([
  [ROOMY, ["3", "004", "1"]],
  [{ maxBytes: 8, maxGas: -1n }, ["3", "004"]],
  [{ maxBytes: 7, maxGas: -1n }, ["3"]],
  [{ maxBytes: 99, maxGas: 7n }, ["3", "004"]],
  [{ maxBytes: 99, maxGas: 6n }, ["3"]],
  [{ maxBytes: 0, maxGas: -1n }, []],
])("a reap within %o takes the oldest and removes none", async (limits, txs) => {
  const { attach, submit } = await startSite();
  const replica = await attach({ app: (tx) => result(0, BigInt(tx)) });
  await submit(["3", "004", "1"]);
  expect(await Promise.all([replica.reap(limits), replica.reap()])).toEqual([
    txs,
    ["3", "004", "1"],
  ]);
});

test("a full pool with a stuck recheck still answers a reap, without the block's own", async () => {
  const { attach, submit } = await startSite({ size: 3 });
  const replica = await attach();
  await submit(["a", "b", "c"]);
  replica.manual = true;
  void replica.commit(["a"]);
  void replica.commit(["b"]);
  expect(await replica.reap()).toEqual(["c"]);
});

test("the cursor starts at the first hello, and each height is applied once", async () => {
  const { attach, submit, mempool } = await startSite();
  const sentry = await attach({ validator: false, height: 10 });
  const validator = await attach({ height: 9 });
  expect([sentry.cursor, validator.cursor]).toEqual([0, 0]);
  expect(mempool.stats().cursor).toBe(10);
  await sentry.commit(["failed"], [0]);
  await submit(["failed"]);
  await validator.commit();
  await validator.commit(["failed"], [0]);
  expect(mempool.stats().cursor).toBe(11);
  expect(await validator.reap()).toEqual(["failed"]);
});

test("a replica that returns further on is asked for the blocks in between", async () => {
  const { attach, submit } = await startSite();
  const before = await attach({ height: 5 });
  await before.commit([], [], 5);
  await submit(["a", "b", "c"]);
  await before.detach();
  const after = await attach({ height: 7 });
  expect(after.cursor).toBe(5);
  await after.commit(["a"], [], 6);
  await after.commit(["b"], [], 7);
  expect(after.checks).toEqual(["check c at 7"]);
});

test("validators hear when the pool stops being empty, and after each block", async () => {
  const { attach, submit } = await startSite();
  const [validator, sentry] = [await attach(), await attach({ validator: false })];
  await submit(["a"]);
  await submit(["b"]);
  await validator.commit(["a"]);
  expect((await attach({ height: 1 })).notices).toEqual([{ any: true, cursor: 1 }]);
  await validator.commit(["b"]);
  expect(validator.notices).toEqual([
    { any: true, cursor: 0 },
    { any: true, cursor: 1 },
    { any: false, cursor: 2 },
  ]);
  expect(sentry.notices).toEqual([]);
});

test("a burst of blocks ends in the latest notice, without one for each", async () => {
  const { attach, settle } = await startSite();
  const replica = await attach();
  for (let height = 0; height < 1000; height++) void replica.commit();
  await settle();
  expect(replica.notices.at(-1)).toEqual({ any: false, cursor: 1000 });
  expect(replica.notices.length).toBeLessThan(100);
});

test.each([
  { $case: "hello", value: { validator: true, height: 0, limits: ROOMY } },
  { $case: "checked", value: { results: [result()], height: 0 } },
  { $case: "reap", value: { limits: undefined } },
  {
    $case: "committed",
    value: { height: 1, txHashes: new Uint8Array(33), failed: [], limits: ROOMY },
  },
] as const)("a wrong $$case closes that stream and nothing else", async (message) => {
  const { attach, submit } = await startSite();
  const [faulty, sound] = [await attach(), await attach({ validator: false })];
  await faulty.send(message);
  expect(faulty.error).toMatchObject({ code: "invalid" });
  expect(await submit(["a"])).toEqual([0]);
  expect(await sound.reap()).toEqual(["a"]);
});

test("in any order of events, the pool ends with what was sent and not committed", async () => {
  const txs = fc.uniqueArray(fc.constantFrom(...numbered(12)), { maxLength: 4 });
  const kind = fc.constantFrom("gossip", "commit", "answer", "wait", "reattach");
  const events = fc.array(fc.tuple(kind, txs, fc.nat(1)), { minLength: 20, maxLength: 40 });
  const property = fc.asyncProperty(events, async (steps) => {
    const { attach, gossip, clock, client } = await startSite();
    const open = (index: number, height = 0) =>
      attach({ validator: index === 0, height, manual: true });
    const replicas = [await open(0), await open(1)];
    const answer = async (index: number, count?: number) => {
      if (replicas[index].isAsked()) await replicas[index].answer(count);
    };
    const blocks: string[][] = [];
    const sent = new Set<string>();
    let lostBatches = 0;
    for (const [kind, txs, index] of steps) {
      const replica = replicas[index];
      if (kind === "gossip") {
        for (const tx of txs) sent.add(tx);
        await gossip(txs);
      } else if (kind === "commit") {
        blocks[replica.height] ??= txs;
        await replica.commit(blocks[replica.height]);
      } else if (kind === "reattach") {
        // A third loss may ban a transaction.
        if (replica.isAsked() && ++lostBatches > 2) while (replica.isAsked()) await answer(index);
        await replica.detach();
        replicas[index] = await open(index, replica.height);
      } else if (kind === "answer") await answer(index, txs.length);
      else await clock.advance(1500);
    }
    for (const [index, replica] of replicas.entries()) {
      replica.manual = false;
      await answer(index);
      while (replica.height < blocks.length) await replica.commit(blocks[replica.height]);
    }
    await clock.advance(2000);
    const left = [...sent].filter((tx) => !blocks.flat().includes(tx));
    expect(await replicas[0].reap()).toEqual(left);
    expect(await client.size({})).toEqual({ count: left.length, bytes: left.join("").length });
  });
  await fc.assert(property, { numRuns: 100 });
});
