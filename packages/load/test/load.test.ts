import { expect, test } from "vitest";
import { Allowance } from "../src/load/allowance.ts";
import { BlockFollower } from "../src/load/block-follower.ts";
import { Transactions } from "../src/load/transactions.ts";

test("transactions are unique, 1 KiB, and of the form that both kvstores take", () => {
  const transactions = new Transactions();
  const txs = Array.from({ length: 3000 }, () => atob(transactions.nextBase64()));
  expect(txs.filter((tx) => tx.length !== 1024 || !/^[^=:]+=[^=:]+$/.test(tx))).toEqual([]);
  expect(new Set(txs.map((tx) => tx.split("=")[0])).size).toBe(3000);
});

test("senders wait in turn until commits or refusals make room", async () => {
  const allowance = new Allowance(25);
  const granted = [];
  const turns = ["a", "b", "c", "d"].map((name) =>
    allowance.take(10).then(() => granted.push(name)),
  );
  allowance.setCommitted(4);
  expect(allowance.inFlight).toBe(16);
  allowance.setCommitted(5);
  expect(allowance.inFlight).toBe(25);
  allowance.refund(10);
  expect(allowance.inFlight).toBe(25);
  await Promise.all(turns);
  expect(granted).toEqual(["a", "b", "c", "d"]);
});

test.each([6, 24, 25, 70])("the follower counts blocks 6 to %d once each", async (latest) => {
  const site = {
    async call(_method, { minHeight, maxHeight }) {
      const metas = [];
      for (let at = Math.min(latest, maxHeight); at >= minHeight && metas.length < 20; at--) {
        metas.push({ header: { height: String(at) }, num_txs: String(at) });
      }
      return { block_metas: metas };
    },
  };
  const stop = new AbortController();
  const follower = new BlockFollower(site, 5);
  const boundary = follower.nextBoundary(stop.signal).finally(() => stop.abort());
  await follower.run(stop.signal);
  const committedTxs = (latest * (latest + 1)) / 2 - 15;
  expect(await boundary).toMatchObject({ height: latest, committedTxs });
});
