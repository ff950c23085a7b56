import { setImmediate as settle } from "node:timers/promises";
import { createMemoryDisk } from "@quorate/storage";
import { TestChain, testKeys } from "@quorate/testkit";
import { SECOND } from "@quorate/types";
import { expect, test } from "vitest";
import { Limiter } from "../src/limiter.ts";
import { MAX_STORED_BLOCKS, TrustedStore } from "../src/trusted-store.ts";

const chain = new TestChain({ keys: testKeys(1) }).addBlocks(MAX_STORED_BLOCKS + 250);

async function storedHeights(trustingPeriodNs) {
  const disk = createMemoryDisk("/memory");
  const store = await TrustedStore.open(disk, trustingPeriodNs);
  for (const block of chain.blocks) await store.append(block);
  await store.close();
  const reopened = await TrustedStore.open(disk, trustingPeriodNs);
  return chain.blocks.flatMap(({ header }) => reopened.get(header.height)?.header.height ?? []);
}

test("a full store thins out its old blocks", async () => {
  const heights = await storedHeights(10_000n * SECOND);
  expect(heights).toHaveLength(MAX_STORED_BLOCKS);
  expect(heights.slice(0, 5)).toEqual([1, 101, 201, 254, 255]);
});

test("a full store drops expired blocks first", async () => {
  const heights = await storedHeights(500n * SECOND);
  expect([heights[0], heights.length]).toEqual([251, MAX_STORED_BLOCKS]);
});

test("the limiter runs some jobs, queues some and refuses the rest", async () => {
  const limiter = new Limiter(2, 1);
  const started = [];
  const run = () => limiter.run(() => new Promise((finish) => started.push(finish)));
  for (let count = 0; count < 3; count++) run();
  await expect(run()).rejects.toThrow(/try again later/);
  expect(started).toHaveLength(2);
  started[0]();
  await settle();
  expect(started).toHaveLength(3);
});
