import { verifySignature } from "@quorate/crypto";
import { lightBlockJson, TestChain, testKeys } from "@quorate/testkit";
import { expect, test, vi } from "vitest";
import { TrustExpiredError, Walk } from "../src/index.ts";
import { tracesOf } from "../src/trace.ts";
import { MAX_FETCHED_BLOCKS } from "../src/walk.ts";
import { network, OPTIONS, providerAt, restlessChain, rootOf } from "./fixtures.ts";

vi.mock("@quorate/crypto", async (original) => {
  const crypto = await original();
  return { ...crypto, verifySignature: vi.fn(crypto.verifySignature) };
});

const chain = new TestChain().addBlocks(20);
const asked = ({ calls }) => calls.map(({ method, params }) => `${method} ${params.height}`);

function withBadSignature(height) {
  const blocks = chain.blocks.map(lightBlockJson);
  const { signatures } = blocks[height - 1].signed_header.commit;
  signatures[0].signature = signatures[1].signature;
  return blocks;
}

test("a stable set is skipped in one step, with four requests", async () => {
  const { primary, verify } = await network(chain);
  const { block, fetched } = await verify({ height: 20 });
  expect([block.header, fetched]).toEqual([chain.at(20).header, 2]);
  expect(asked(primary)).toEqual(["commit 1", "validators 1", "commit 20", "validators 20"]);
});

test("without a height it verifies the latest", async () => {
  const { verify } = await network(chain);
  expect((await verify()).block.header.height).toBe(20);
});

test("bisection fetches no block twice and checks no signature twice", async () => {
  const { primary, verify } = await network(restlessChain(16));
  verifySignature.mockClear();
  const { block, fetched } = await verify({ height: 16 });
  const commits = asked(primary).filter((call) => call.startsWith("commit"));
  expect(block.header.height).toBe(16);
  expect(fetched).toBeGreaterThan(4);
  expect([commits.length, new Set(commits).size]).toEqual([fetched, fetched]);
  expect(verifySignature).toHaveBeenCalledTimes(fetched);
});

test("a chain of strangers is refused after halving the gap down to one", async () => {
  const { primary, verify } = await network(chain);
  const forged = new TestChain({ keys: testKeys(5).slice(4) }).addBlocks(65);
  primary.source = [chain.at(1), ...forged.blocks.slice(1)].map(lightBlockJson);
  const options = { ...OPTIONS, now: () => forged.at(65).header.time };
  await expect(verify({ height: 65, options })).rejects.toThrow(/height 2 .* next validators hash/);
  expect(asked(primary).filter((call) => call.startsWith("commit"))).toHaveLength(8);
});

test("a walk gives up at its bound", async () => {
  const restless = restlessChain(16);
  const { primary } = await network(restless);
  const options = { ...OPTIONS, now: () => restless.at(16).header.time };
  const walk = new Walk(providerAt(primary.url), options);
  walk.fetched = MAX_FETCHED_BLOCKS - 2;
  await expect(walk.climb(restless.at(1), 16).next()).rejects.toThrow(/gave up after 10000/);
  const high = { ...restless.at(16), header: { ...restless.at(16).header, height: 20_000 } };
  await expect(walk.backwards(high, 1)).rejects.toThrow(/too far below/);
});

test("the root is checked even when it is the target", async () => {
  const { primary, verify } = await network(chain);
  expect((await verify({ height: 1 })).fetched).toBe(1);
  const root = { height: 1, hash: chain.at(2).blockId.hash };
  await expect(verify({ height: 1, root })).rejects.toThrow(/but the trusted hash is/);
  const options = { ...OPTIONS, now: () => chain.at(1).header.time + OPTIONS.trustingPeriodNs };
  await expect(verify({ height: 1, options })).rejects.toThrow(TrustExpiredError);
  primary.source = withBadSignature(1);
  await expect(verify({ height: 1 })).rejects.toThrow(/wrong signature/);
});

test("a lower height is reached by hash links, and its commit is checked too", async () => {
  const { primary, verify } = await network(chain);
  const request = { root: rootOf(chain, 10), height: 7 };
  const { block, fetched } = await verify(request);
  expect([block.header, fetched]).toEqual([chain.at(7).header, 4]);

  primary.source = withBadSignature(7);
  await expect(verify(request)).rejects.toThrow(/height 7 .* wrong signature/);
  const other = new TestChain().addBlocks(7, { txs: [Uint8Array.of(1)] });
  primary.source = chain.blocks.with(6, other.at(7)).map(lightBlockJson);
  await expect(verify(request)).rejects.toThrow(/height 8 links to/);
});

test("a sequential walk verifies every header, and so finds a bad one that a skip passes over", async () => {
  const stable = new TestChain().addBlocks(9);
  const { primary, verify } = await network(stable);
  const options = { ...OPTIONS, now: () => stable.at(9).header.time, mode: "sequential" };
  expect(await verify({ options })).toMatchObject({ fetched: 9, hops: [{ from: 1, to: 9 }] });
  primary.source = stable.blocks.map(lightBlockJson);
  primary.source[4].signed_header.header.app_hash = "BAD0";
  await expect(verify({ options })).rejects.toThrow(/height 5 .* is invalid/);
  expect((await verify()).fetched).toBe(2);
});

test("a long climb is cut into traces of bounded size, which join up", async () => {
  const blocks = Array.from({ length: 26 }, (_, height) => ({
    height,
    validators: { size: 10_000 },
  }));
  const ends = [];
  for await (const trace of tracesOf(blocks[0], blocks.slice(1)))
    ends.push([trace[0].height, trace.at(-1).height]);
  expect(ends).toEqual([
    [0, 10],
    [10, 20],
    [20, 25],
  ]);
});
