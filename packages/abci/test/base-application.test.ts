import * as abci from "@quorate/proto/abci";
import { expect, test } from "vitest";
import { baseApplication, queryResponse, txResult } from "../src/index.ts";

const txs = [3, 4, 1].map((length) => new Uint8Array(length));

test.each([
  [8, [3, 4, 1]],
  [7, [3, 4]],
  [6, [3]],
  [2, []],
])("within %i bytes it proposes %j, and never skips ahead", (maxTxBytes, lengths) => {
  const proposal = baseApplication.prepareProposal({ txs, maxTxBytes });
  expect(proposal.txs.map((tx) => tx.length)).toEqual(lengths);
});

test("it accepts proposals and extensions, and gives one result per transaction", () => {
  expect(baseApplication.processProposal({ txs }).status).toBe(abci.Verdict.ACCEPT);
  expect(baseApplication.verifyVoteExtension({}).status).toBe(abci.Verdict.ACCEPT);
  expect(baseApplication.finalizeBlock({ txs }).txResults.map(({ code }) => code)).toEqual([
    0, 0, 0,
  ]);
});

test("a response encodes only the fields that were given", () => {
  expect([...abci.TxResult.encode(txResult({ code: 5 })).finish()]).toEqual([8, 5]);
  expect([...abci.ResponseQuery.encode(queryResponse({ height: 7 })).finish()]).toEqual([72, 7]);
});
