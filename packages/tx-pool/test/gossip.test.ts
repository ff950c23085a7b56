import { TxBatch } from "@quorate/proto/bus";
import { BATCH_BYTES } from "@quorate/transport";
import { expect, test } from "vitest";
import { numbered, result, startSite, texts } from "./site.ts";

const readable = (batches: TxBatch[]) => batches.map(({ txs, reached }) => [texts(txs), reached]);
const nodeIds = (count: number) => numbered(count).map((id) => id.padStart(40, "0"));

test("accepted transactions go out in order, with the nodes that they have reached", async () => {
  const { attach, gossip, submit, announced } = await startSite();
  const [first, second] = nodeIds(2);
  await gossip(["a", "bad", "b"], [first]);
  const answer = submit(["c"]);
  await gossip(["a", "d"], [first, second]);
  await attach({ app: (tx) => result(tx === "bad" ? 1 : 0) });
  await answer;
  expect(readable(announced)).toEqual([
    [["a", "b"], [first]],
    [["c"], []],
    [["d"], [first, second]],
  ]);
});

test("a batch keeps to the size limit, framing and a peer's long list included", async () => {
  const { attach, gossip, announced } = await startSite();
  await attach();
  // With its framing, exactly 128 of these fill a batch.
  const txs = numbered(300, BATCH_BYTES / 128 - 3);
  await gossip(txs.slice(0, 150));
  await gossip(txs.slice(150), ["f".repeat(100_000), ...nodeIds(20_000)]);
  const sizes = announced.map((batch) => TxBatch.encode({ ...batch, keys: [] }).finish().length);
  expect(Math.max(...sizes)).toBe(BATCH_BYTES);
  expect(announced.flatMap((batch) => texts(batch.txs))).toEqual(txs);
  expect(announced.at(-1)?.reached).toEqual(nodeIds(127));
});

test("with broadcast off nothing goes out", async () => {
  const { attach, submit, clock, announced } = await startSite({ broadcast: false });
  await attach();
  expect(await submit(["a"])).toEqual([0]);
  await clock.advance(20_000);
  expect(announced).toEqual([]);
});

test.each([
  ["no block comes", undefined],
  ["blocks have room", ["other"]],
])("an overdue transaction goes out again, to everyone, when %s", async (_, block) => {
  const { attach, gossip, clock, announced } = await startSite();
  const replica = await attach();
  await gossip(["a"], nodeIds(1));
  announced.length = 0;
  const counts = [];
  for (let second = 1; second <= 10; second++) {
    await clock.advance(1000);
    if (block) await replica.commit(block);
    counts.push(announced.length);
  }
  expect(counts).toEqual([0, 0, 0, 0, 1, 1, 1, 1, 1, 2]);
  expect(readable(announced)[0]).toEqual([["a"], []]);
});

test.each([
  ["bytes", { maxBytes: 12, maxGas: -1n }],
  ["gas", { maxBytes: 999, maxGas: 2n }],
])("nothing goes out again behind blocks that are full by %s", async (_, limits) => {
  const { attach, submit, clock, announced } = await startSite();
  const replica = await attach({ limits, app: () => result(0, 1n) });
  const txs = numbered(40, 4);
  await submit(txs);
  for (const tx of txs.slice(0, 20)) {
    await clock.advance(1000);
    await replica.commit([tx, `x${tx}`.slice(0, 4)]);
  }
  expect(announced).toHaveLength(1);
});

test("a large backlog goes out again a batch at a time, to its very end", async () => {
  const { attach, submit, clock, announced } = await startSite();
  await attach();
  const txs = numbered(6000, 1024);
  await submit(txs);
  announced.length = 0;
  await clock.advance(5000);
  expect(announced).toHaveLength(1);
  await clock.advance(5500);
  expect(announced).toHaveLength(12);
  expect(announced.flatMap((batch) => texts(batch.txs))).toEqual(txs);
});
