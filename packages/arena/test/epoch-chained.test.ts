import { expect, test } from "vitest";
import { calm, observe, staysOneVoteShort, withstandsItsPeers } from "./support/epochs.ts";
import { keepsItsPromises } from "./support/promises.ts";

keepsItsPromises("epoch-chained");
withstandsItsPeers("epoch-chained", 1);

test.for([4, 16])("with %i correct nodes a block comes every 2Δ, final after 4Δ", async (n) => {
  const run = await observe("epoch-chained", calm({ validators: n, delayMs: [100, 100] }));
  expect(new Set(run.finalityMs)).toEqual(new Set([400]));
  expect(run.endedAtMs).toBe(6 * 200);
  expect(run.messages).toBe(6 * (n - 1) * (1 + n));
});

test("the block before a silent leader waits for two correct leaders in a row", async () => {
  const run = await observe(
    "epoch-chained",
    calm({ delayMs: [100, 100], faulty: { 3: "silence" } }),
  );
  expect(run.outputs.get(0).map(({ slot }) => slot)).toEqual([1, 2, 4, 5, 6, 8]);
  expect(run.finalityMs.slice(0, 6)).toEqual([400, 800, 400, 400, 800, 400]);
});

test("compared with the highest QC seen, one node refuses every block for ever", () =>
  staysOneVoteShort("epoch-chained", "highest-seen"));
