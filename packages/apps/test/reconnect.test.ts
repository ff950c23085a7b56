// An application in a process of its own may still be writing a block when its node comes back.
import { createFileDisk } from "@quorate/storage";
import { tempDir } from "@quorate/testkit";
import { expect, test } from "vitest";
import { bob, Chain } from "./ledger-chain.ts";
import { open } from "./support.ts";

test("the ledger does not execute a committed block again", async () => {
  const chain = await Chain.start();
  const { appHash } = await chain.block([chain.send(bob, bob, 1)]);
  expect(() => chain.app.finalizeBlock(chain.last)).toThrow("block 1 is committed already");
  await chain.app.commit();
  expect(chain.app.info({})).toMatchObject({ lastBlockHeight: 1, lastBlockAppHash: appHash });
});

test("the kvstore refuses a block that Info lacked while it was being written", async () => {
  const kv = await open("kvstore");
  await kv.block(1, "a=1");
  kv.finalize(2, "b=2");
  const writing = kv.commit();
  expect(kv.info({}).lastBlockHeight).toBe(1);
  await writing;
  expect(() => kv.finalize(2, "b=2")).toThrow("block 2 is committed already");
});

test("InitChain erases a first block that was still being written", async () => {
  const kv = await open("kvstore", createFileDisk(tempDir()));
  kv.finalize(1, "a=1");
  await Promise.all([kv.commit(), kv.initChain({})]);
  expect(kv.info({}).lastBlockHeight).toBe(0);
  expect(kv.read("a").log).toBe("does not exist");
});
