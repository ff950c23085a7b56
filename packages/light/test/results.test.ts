import { TestChain } from "@quorate/testkit";
import { expect, test } from "vitest";
import { readResults, VerificationError } from "../src/index.ts";

const chain = new TestChain().addBlocks(3);

function resultsFrom(fields) {
  const prover = {
    block: async (height) => chain.at(height),
    blockAfter: async (height) => chain.at(height + 1),
    ask: async (method) => ({ provider: "the node", method, result: { height: "2", ...fields } }),
  };
  return readResults(prover, 2);
}

test.each([
  ["at most 250000 items", { txs_results: Array(250_001).fill({}) }],
  ["out of range", { consensus_param_updates: { block: { max_bytes: `${2n ** 63n - 1n}` } } }],
])("results that no block can have are refused: %s", async (cause, fields) => {
  await expect(resultsFrom({})).resolves.toMatchObject({ txResults: [] });
  const error = await resultsFrom(fields).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(VerificationError);
  expect(error.message).toMatch(new RegExp(`the node.*${cause}`));
});
