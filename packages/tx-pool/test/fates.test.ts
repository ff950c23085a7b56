import { mapKey, utf8 } from "@quorate/crypto";
import { txHash } from "@quorate/types";
import { expect, test } from "vitest";
import { Journal } from "../src/journal/journal.ts";
import { Pool } from "../src/pool.ts";
import { startSite } from "./site.ts";

const hashOf = (text) => txHash(utf8(text));
const block = (height, text) => ({ height, txHashes: hashOf(text), failed: [] });

test.each([
  ["commit", false],
  ["commit", true],
  ["recall", false],
  ["recall", true],
])("a drop is forgotten once a block has the transaction: %s, journaled %s", async (how, kept) => {
  const { context } = await startSite();
  const journal = await Journal.open(context);
  const pool = new Pool({ ...context.config.mempool, cacheSize: 1 }, journal);
  const key = mapKey(hashOf("a"));
  if (kept) journal.keep(key, utf8("a"));
  pool.history.dropped(key, "full");
  expect(pool.fateOf(key)?.$case).toBe("droppedBecause");
  pool[how](block(1, "a"));
  expect(pool.fateOf(key)?.$case).toBe("committed");
  for (const height of [2, 3, 4]) pool.commit(block(height, `other ${height}`));
  expect(pool.fateOf(key)).toBeUndefined();
  await journal.close();
});

test("a client's retry just after a restart does not bring back what was committed", async () => {
  const site = await startSite();
  const retry = site.submit(["a"], true);
  await site.settle();
  const replica = await site.attach({ height: 50, manual: true });
  expect(await retry).toEqual(["queued"]);
  await replica.commit(["a"], [], 50);
  replica.manual = false;
  if (replica.isAsked()) await replica.answer();
  expect(await replica.reap()).toEqual([]);
  expect(await site.status("a")).toBe("committed at 50");
});
