import { utf8 } from "@quorate/crypto";
import { createMemoryDisk } from "@quorate/storage";
import { expect, test } from "vitest";
import { copyApplication, openApplication } from "../src/index.ts";

test.each([
  ["a recent height", "kvstore", 120, 120],
  ["the latest, for a height that is yet to come", "kvstore", 200, 130],
  ["the snapshot below a forgotten height", "kvstore", 25, 20],
  ["nothing, below the first snapshot", "kvstore", 19, 0],
  ["any height", "noop", 19, 19],
])("a copy has %s of %s", async (_, name, atMost, expected) => {
  const [from, to] = [createMemoryDisk(), createMemoryDisk()];
  const old = await openApplication(name, from, { snapshotInterval: 20, snapshotKeepRecent: 9 });
  const hashes = [old.application.info().lastBlockAppHash];
  for (let height = 1; height <= 130; height++) {
    const txs = [utf8(`key${height % 7}=${height}`)];
    hashes.push(old.application.finalizeBlock({ height, txs }).appHash);
    await old.application.commit();
  }
  await old.close();
  expect(await copyApplication(name, from, to, atMost)).toBe(expected);
  const { application } = await openApplication(name, to);
  expect(application.info()).toMatchObject({
    lastBlockHeight: expected,
    lastBlockAppHash: hashes[expected],
  });
});
