import { TestChain } from "@quorate/testkit";
import { expect, test } from "vitest";
import { evidenceOf, listOf, startSite } from "./site.ts";

const chain = new TestChain().addBlocks(3);
const real = evidenceOf(chain);
const forged = { ...real, voteB: { ...real.voteB, signature: real.voteA.signature } };

test("submitted evidence is spread once, and a forgery of it is still refused", async () => {
  const site = await startSite(chain);
  await site.submit(real);
  await site.submit(real);
  await expect(site.submit(forged)).rejects.toThrow("wrong signature");
  expect(site.published).toEqual([listOf(real)]);
});

test.each([
  ["another power", { ...real, validatorPower: 1n }, "power"],
  ["another time", { ...real, timestamp: 1n }, "not dated by"],
  ["a future height", evidenceOf(new TestChain().addBlocks(4), { height: 4 }), "not committed yet"],
])("evidence with %s is invalid", async (_, evidence, why) => {
  const site = await startSite(chain);
  const error = { code: "invalid", message: expect.stringContaining(why) };
  await expect(site.submit(evidence)).rejects.toMatchObject(error);
  expect(site.pool.stats().pending).toBe(0);
});

test("forgeries are examined with pauses between them, and few may wait", async () => {
  const site = await startSite(chain);
  const codes = [];
  for (let count = 0; count < 40; count++)
    site.submit(forged).catch(({ code }) => codes.push(code));
  await site.clock.advance(0);
  expect(codes.toSorted()).toEqual([...Array(8).fill("exhausted"), "invalid"]);
  await site.clock.advance(1000);
  expect(codes).toHaveLength(40);
  await site.submit(real);
  expect(site.pool.stats().pending).toBe(1);
});
