import { expect, test } from "vitest";
import { Allowance } from "../src/allowance.ts";
import { refusalsIn } from "../src/answers.ts";
import { BlockFollower } from "../src/block-follower.ts";
import { Reasons } from "../src/reasons.ts";
import { Transactions } from "../src/transactions.ts";

test.each([32, 33, 1024])("transactions of %d bytes are unique, and suit both kvstores", (size) => {
  const transactions = new Transactions(size);
  const txs = Array.from({ length: 3000 }, () => atob(transactions.nextBase64()));
  expect(txs.filter((tx) => tx.length !== size || !/^[^=:]+=[^=:]+$/.test(tx))).toEqual([]);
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

test("each refusal in a batch is found, even one whose log quotes an acceptance", () => {
  const refusals = (answer) => refusalsIn(Buffer.from(JSON.stringify(answer)), 2);
  const [taken, full] = [{ result: { code: 0 } }, { error: { message: "no", data: "full" } }];
  expect(refusals([taken, taken])).toEqual([]);
  expect(refusals([full, taken])).toEqual(["full"]);
  expect(refusals(full)).toEqual(["full", "full"]);
  expect(refusals([taken, { result: { code: 2, log: '"code":0' } }])).toEqual([
    'CheckTx gave code 2: "code":0',
  ]);
  expect(() => refusals([taken])).toThrow("1 answers to 2 calls");
});

test("reasons that differ only in numbers are one, and their kinds are bounded", () => {
  const reasons = new Reasons();
  for (const text of ["full: 10", "full: 20", "code 1", "code 2"]) reasons.add(text);
  expect(reasons.counts()).toEqual({ "full: 10": 2, "code 1": 1, "code 2": 1 });
  for (let length = 1; length <= 20; length++) reasons.add("x".repeat(length));
  expect(reasons.counts().other).toBe(13);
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
