import { expect, test } from "vitest";
import { calm, observe, staysOneVoteShort, withstandsItsPeers } from "./support/epochs.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("epoch");
withstandsItsPeers("epoch", 2);

test.for([4, 16])("with %i correct nodes a block takes 3Δ, and nothing is relayed", async (n) => {
  const run = await observe("epoch", calm({ validators: n, delayMs: [100, 100] }));
  expect(new Set(run.finalityMs)).toEqual(new Set([300]));
  expect(run.endedAtMs).toBe(5 * 300);
  expect(run.messages).toBe(5 * (n - 1) * (1 + 2 * n));
});

test("each correct leader confirms, and locks go only to the next leader", async () => {
  const run = await observe("epoch", calm({ faulty: { 3: "silence" } }));
  expect(run.outputs.get(0).map(({ slot }) => slot)).toEqual([1, 2, 4, 5, 6]);
  const reports = run.ofKind("certificate");
  expect(reports.length).toBeGreaterThan(0);
  for (const { to, sentAtMs } of reports) expect(to).toBe((Math.floor(sentAtMs / 300) + 2) % 4);
});

test("compared with the highest QC seen, one node refuses every block for ever", () =>
  staysOneVoteShort("epoch", "highest-seen"));
