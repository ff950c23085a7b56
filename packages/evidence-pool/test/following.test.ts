import { bytesKey, createFileDisk, createMemoryDisk, wholeTable } from "@quorate/storage";
import { TestChain, tempDir, testKeys, until } from "@quorate/testkit";
import { DEFAULT_PARAMS, SECOND } from "@quorate/types";
import { expect, test } from "vitest";
import { doubleVote, evidenceOf, listOf, startSite } from "./site.ts";

function chainWithMaxAge(maxAgeNumBlocks: bigint, seconds: bigint): TestChain {
  const evidence = {
    ...DEFAULT_PARAMS.evidence,
    maxAgeNumBlocks,
    maxAgeDuration: seconds * SECOND,
  };
  return new TestChain({ params: { ...DEFAULT_PARAMS, evidence } }).addBlocks(1);
}

test("pending evidence is published again until a block holds its offence", async () => {
  const site = await startSite();
  const { chain, clock } = site;
  await site.report(doubleVote(chain));
  await clock.advance(5000);
  expect(site.published).toEqual([listOf(evidenceOf(chain)), listOf(evidenceOf(chain))]);

  chain.addBlocks(2).addBlock({ evidence: [evidenceOf(chain, { blocks: ["x", "z"] })] });
  await site.announceBlock();
  expect(site.offers).toEqual([listOf(), listOf(evidenceOf(chain)), listOf()]);
  expect(site.replica.state.blocksRead).toEqual([6]);
  await clock.advance(10_000);
  expect(site.published).toHaveLength(2);
});

test("a committed offence is ignored in any form, even after a restart", async () => {
  const first = await startSite();
  const { chain, disk } = first;
  chain.addBlock({ evidence: [evidenceOf(chain)] });
  // No announcement: the poll finds the block.
  await first.clock.advance(1000);
  await first.stop();

  const site = await startSite(chain, { disk });
  await site.receive(listOf(evidenceOf(chain), evidenceOf(chain, { blocks: ["x", "z"] })));
  await site.report(doubleVote(chain, { blocks: ["y", "z"] }));
  expect(site.pool.stats().outcomes).toEqual({ known: 3 });
  expect([site.offers, site.published]).toEqual([[listOf()], []]);
  expect(site.replica.state.blocksRead).toEqual([]);
});

test("evidence on a real disk outlives a restart while the replicas are away", async () => {
  const disk = createFileDisk(await tempDir());
  const first = await startSite(undefined, { disk });
  await first.report(doubleVote(first.chain));
  await first.stop();

  const site = await startSite(first.chain, { disk, away: true });
  expect(site.offers).toEqual([listOf(evidenceOf(site.chain))]);
  expect(site.pool.readiness()).toMatchObject({ ready: false });
  await expect(site.report(doubleVote(site.chain))).rejects.toMatchObject({ code: "unavailable" });
  site.serveChain();
  await site.clock.advance(1000);
  await until(() => site.pool.readiness().ready);
  await site.stop();
});

test.each([
  ["still held", 0],
  ["since pruned", 200],
])("evidence committed during a stop, in a block %s, is dropped", async (_, earliest) => {
  const first = await startSite();
  const { chain, disk } = first;
  await first.report(doubleVote(chain));
  await first.stop();
  chain.addBlocks(150).addBlock({ evidence: [evidenceOf(chain)] });

  const site = await startSite(chain.addBlocks(100), { disk, earliest });
  expect(site.offers.at(-1)).toEqual(listOf());
  expect(site.pool.stats().cursor).toBe(254);
  expect(site.pool.readiness()).toEqual({ ready: true });
});

test("a first start reads only the end of a long chain, yet knows older evidence", async () => {
  const chain = new TestChain({ keys: testKeys(1) }).addBlocks(1);
  chain.addBlock({ evidence: [evidenceOf(chain)] });
  const site = await startSite(chain.addBlocks(1200));
  expect(site.replica.state).toMatchObject({ metasRead: 1000, blocksRead: [] });
  await site.receive(listOf(evidenceOf(chain)));
  expect(site.pool.stats()).toEqual({ pending: 0, cursor: 1202, outcomes: { known: 1 } });
  await site.stop();
  expect((await startSite(chain, { disk: site.disk })).replica.state.metasRead).toBe(0);
});

test("it is ready before the first block, follows from any height, and notes a loss", async () => {
  const site = await startSite(new TestChain({ initialHeight: 1_000_000 }));
  expect(site.pool.readiness()).toEqual({ ready: true });
  site.chain.addBlocks(2);
  await site.announceBlock();
  await site.clock.advance(200);
  expect(site.pool.stats().cursor).toBe(1_000_001);
  site.stopChain();
  await site.clock.advance(1000);
  expect(site.pool.readiness()).toEqual({ ready: false, why: expect.stringContaining("chain") });
});

test.each([
  [2n, 5n],
  [5n, 2n],
])("evidence expires only beyond both %s blocks and %s seconds", async (blocks, seconds) => {
  const site = await startSite(chainWithMaxAge(blocks, seconds));
  const { chain } = site;
  await site.report(doubleVote(chain));
  chain.addBlocks(5);
  await site.announceBlock();
  expect(site.offers.at(-1)).toEqual(listOf(evidenceOf(chain)));
  chain.addBlock();
  await site.announceBlock();
  expect(site.offers.at(-1)).toEqual(listOf());

  await site.report(doubleVote(chain));
  await site.receive(listOf(evidenceOf(chain)));
  expect(site.pool.stats()).toMatchObject({ pending: 0, outcomes: { expired: 2 } });
});

test("votes of a pruned height are needless only once they have surely expired", async () => {
  const site = await startSite(chainWithMaxAge(2n, 5n).addBlocks(4), { earliest: 3 });
  await expect(site.report(doubleVote(site.chain))).rejects.toMatchObject({ code: "unavailable" });
  site.chain.addBlocks(4);
  await site.report(doubleVote(site.chain));
  expect(site.pool.stats().outcomes).toEqual({ expired: 1 });
});

test("the record of a committed offence goes when the offence expires", async () => {
  const chain = chainWithMaxAge(2n, 2n);
  chain.addBlock({ evidence: [evidenceOf(chain)] });
  const disk = createMemoryDisk("/memory");
  async function recordsAfterRun() {
    await (await startSite(chain, { disk })).stop();
    const store = await disk.openStore("data/evidence", 1);
    const { length } = [...store.range(wholeTable("c"))];
    await store.close();
    return length;
  }
  expect(await recordsAfterRun()).toBe(1);
  chain.addBlocks(2);
  expect(await recordsAfterRun()).toBe(0);
});

test("a damaged store stops the start, and is named", async () => {
  const disk = createMemoryDisk("/memory");
  const store = await disk.openStore("data/evidence", 1);
  await store.write([{ key: bytesKey("p"), value: Uint8Array.of(255) }]);
  await store.close();
  await expect(startSite(undefined, { disk })).rejects.toThrow("data/evidence is damaged");
});
