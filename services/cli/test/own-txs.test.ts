import { expect, test } from "vitest";
import { completeApplication, withOwnTxs } from "../src/library/complete.ts";

test.each(["checkTx", "prepareProposal", "processProposal", "finalizeBlock"])(
  "an embedded application that writes into a transaction in %s changes only its copy",
  async (call) => {
    const seen = [];
    const scribble = ({ tx, txs }) => {
      const given = call === "checkTx" ? tx : txs[0];
      seen.push(...given);
      given.fill(0);
    };
    const tx = Uint8Array.of(1, 2);
    const app = withOwnTxs(completeApplication({ [call]: scribble }));
    await app[call]({ tx, txs: [tx], maxTxBytes: 100 });
    expect([seen, [...tx]]).toEqual([
      [1, 2],
      [1, 2],
    ]);
  },
);
