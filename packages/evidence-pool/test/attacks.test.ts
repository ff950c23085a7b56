import { forgeBlock, TestChain, testValidators } from "@quorate/testkit";
import { attackEvidence } from "@quorate/types";
import { expect, test } from "vitest";
import { listOf, startSite } from "./site.ts";

const model = new TestChain().addBlocks(5);
const keys = model.keys.slice(0, 2);
const block = forgeBlock(model.at(4), keys, { validators: testValidators(keys) });
const [real, replayed] = [1, 2].map((common) =>
  attackEvidence(block, model.at(4), model.at(common)),
);
const signatures = block.commit.signatures.map((sig) => ({ ...sig, timestamp: 1n }));
const forged = { ...real, conflicting: { ...block, commit: { ...block.commit, signatures } } };

test("an attack is verified, offered, kept through a restart, and not taken again once committed", async () => {
  const first = await startSite(new TestChain().addBlocks(4));
  await expect(first.submit(real)).rejects.toThrow("block 5 is not committed yet");
  first.chain.addBlock();
  await first.clock.advance(100);
  await first.submit(real);
  await first.stop();

  const site = await startSite(first.chain, { disk: first.disk });
  expect(site.offers.at(-1).evidence).toMatchObject([{ sum: { $case: "lightClientAttack" } }]);
  site.chain.addBlock({ evidence: [real] });
  await site.announceBlock();
  await site.submit(replayed);
  expect(site.pool.stats()).toMatchObject({ pending: 0, outcomes: { known: 1 } });
});

test("a forgery with a real attack's hash does not keep the real one out", async () => {
  const site = await startSite(model);
  await site.receive(listOf(forged, real));
  expect(site.pool.stats()).toMatchObject({ pending: 1, outcomes: { invalid: 1, added: 1 } });
});

test("large pieces are refused, or queued only as far as memory allows", async () => {
  const site = await startSite(model);
  const padded = (count, timestamp) => ({
    ...real,
    timestamp,
    guilty: Array(count).fill(real.guilty[0]),
  });
  await expect(site.submit(padded(9000, 0n))).rejects.toThrow("above 524288 bytes");
  await site.receive(listOf(...Array.from({ length: 12 }, (_, at) => padded(6500, BigInt(at)))));
  expect(site.pool.stats().outcomes.overflow).toBeGreaterThan(0);
});

test("an attack that the growing chain refutes gives way to true evidence of its header", async () => {
  const grown = new TestChain().addBlocks(7);
  const header = { time: grown.at(5).header.time };
  const ahead = forgeBlock(grown.at(6), grown.keys, { round: 1, header });
  const site = await startSite(new TestChain().addBlocks(6));
  await site.submit(real);
  await site.submit(attackEvidence(ahead, grown.at(5), grown.at(3)));
  expect(site.pool.stats().pending).toBe(2);
  site.chain.addBlock();
  await site.announceBlock();
  expect(site.pool.stats().pending).toBe(1);
  await site.submit(attackEvidence(ahead, grown.at(6), grown.at(3)));
  expect(site.pool.stats().pending).toBe(2);
});
