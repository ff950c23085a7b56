import { utf8 } from "@quorate/crypto";
import { RpcProvider, verifyFromRoot } from "@quorate/light";
import { createFileDisk } from "@quorate/storage";
import {
  freePort,
  ManualClock,
  startLightProvider,
  TestChain,
  tempDir,
  testContext,
  until,
} from "@quorate/testkit";
import { renderGenesis, SECOND } from "@quorate/types";
import { expect, onTestFinished, test } from "vitest";
import { startLightClient } from "../src/index.ts";
import { TrustedStore } from "../src/trusted-store.ts";

const ADVICE =
  /"test-chain-1" is a later revision of "test-chain".*give them as the new trust root/;
const rootAt = (chain, height) => ({ height, hash: chain.at(height).blockId.hash });

/** The same keys sign both chains, so only the id keeps a client from following. */
function restarted(chainId, blocks) {
  const chain = new TestChain({ chainId, initialHeight: 6 }).addBlocks(blocks);
  chain.genesis.recovery = { previousChainId: "test-chain", appVersion: 0n, removed: [] };
  return chain;
}

async function proxyOfOldChain() {
  const old = new TestChain().addBlocks(10);
  const provider = await startLightProvider(old);
  const disk = createFileDisk(tempDir());
  const clock = new ManualClock(old.genesis.time + 60n * SECOND);
  async function start({ height: trustHeight, hash: trustHash, trustGenesis = false }) {
    const laddr = { host: "127.0.0.1", port: await freePort() };
    const light = { laddr, primary: provider.url, trustHeight, trustHash, trustGenesis };
    const service = await startLightClient(testContext({ disk, clock, config: { light } }));
    onTestFinished(service.stop);
    const get = async (path) => (await fetch(`http://127.0.0.1:${laddr.port}/${path}`)).json();
    return { ...service, get };
  }
  const proxy = await start(rootAt(old, 3));
  await until(() => proxy.readiness().ready);
  return { old, provider, disk, clock, start, proxy };
}

test.each([
  ["below", 2],
  ["above", 9],
])("a proxy follows a restart only once told, with the new tip %s its own", async (_, blocks) => {
  const { old, provider, disk, clock, start, proxy } = await proxyOfOldChain();
  provider.source = restarted("test-chain-1", blocks);
  await clock.advance(1000);
  expect((await proxy.get("header")).error.data).toMatch(ADVICE);
  await proxy.stop();
  const untold = await start(rootAt(old, 3));
  expect((await untold.get("header")).error.data).toMatch(ADVICE);
  await untold.stop();

  const told = await start(rootAt(provider.source, 6));
  const { header } = (await told.get("header")).result;
  expect(header).toMatchObject({ chain_id: "test-chain-1", height: `${5 + blocks}` });
  const kept = await TrustedStore.open(
    createFileDisk(disk.locate("data/revisions/test-chain")),
    1n,
  );
  onTestFinished(() => kept.close());
  expect(kept.latest().header).toEqual(old.at(10).header);
});

test("a proxy that has stopped at the fork accepts the restart from a new genesis file", async () => {
  const { provider, disk, start, proxy } = await proxyOfOldChain();
  await proxy.stop();
  const store = await TrustedStore.open(disk, 1n);
  await store.recordFork("fork at height 6").finally(() => store.close());
  provider.source = restarted("test-chain-1", 2);
  const path = testContext({ disk }).config.genesisFile;
  await disk.replace(path, utf8(renderGenesis(provider.source.genesis)));
  const told = await start({ trustGenesis: true });
  expect((await told.get("header")).result.header.chain_id).toBe("test-chain-1");
});

test("a root of an unrelated chain leaves the trusted store alone", async () => {
  const { provider, disk, start, proxy } = await proxyOfOldChain();
  await proxy.stop();
  provider.source = restarted("other-1", 9);
  await expect(start(rootAt(provider.source, 10))).rejects.toThrow("conflicts with the trusted");
  expect(await disk.list("data/revisions")).toEqual([]);
});

test("a verification from a root on a branch says why it fails", async () => {
  const old = new TestChain().addBlocks(10);
  const { url } = await startLightProvider(restarted("test-chain-1", 9));
  const request = { primary: new RpcProvider(url), witnesses: [], root: rootAt(old, 8) };
  await expect(verifyFromRoot({ ...request, options: {} })).rejects.toThrow(ADVICE);
});
