import { toHex, utf8 } from "@quorate/crypto";
import { createFileDisk } from "@quorate/storage";
import {
  freePort,
  lightBlockJson,
  ManualClock,
  startLightProvider,
  TestChain,
  tempDir,
  testContext,
  testKeys,
  until,
} from "@quorate/testkit";
import { renderGenesis, SECOND } from "@quorate/types";
import { expect, onTestFinished, test } from "vitest";
import { startLightClient } from "../src/index.ts";

const ROUTES = ["status", "header", "commit", "validators", "header?height=3"];
const OTHER_TXS = { txs: [Uint8Array.of(1)] };
const rootAt = (chain, height) => ({
  trustHeight: height,
  trustHash: chain.at(height).blockId.hash,
});

/** A chain of ten blocks, its providers, and a home that outlives each run of the service. */
async function site() {
  const chain = new TestChain().addBlocks(10);
  const [primary, witness] = [await startLightProvider(chain), await startLightProvider(chain)];
  const disk = createFileDisk(tempDir());
  const clock = new ManualClock(chain.genesis.time + 60n * SECOND);

  async function start(changes = {}) {
    const laddr = { host: "127.0.0.1", port: await freePort() };
    const providers = { primary: primary.url, witnesses: [witness.url] };
    const light = {
      laddr,
      ...providers,
      ...rootAt(chain, 3),
      trustingPeriodMs: 3_600_000,
      ...changes,
    };
    const context = testContext({ disk, clock, config: { light } });
    const service = await startLightClient(context);
    onTestFinished(service.stop);
    const get = async (path) => (await fetch(`http://127.0.0.1:${laddr.port}/${path}`)).json();
    const eventually = (condition) =>
      until(async () => {
        await clock.advance(500);
        return condition();
      }, condition.toString());
    const ready = () => until(() => service.readiness().ready);
    return { ...service, context, get, eventually, ready };
  }
  return { chain, primary, witness, clock, disk, start };
}

test("it follows the chain by itself, and serves CometBFT's shapes", async () => {
  const { chain, clock, start } = await site();
  const { context, get, ready } = await start();
  await ready();
  chain.addBlocks(2);
  await clock.advance(1000);
  await until(async () => (await context.metrics.metrics()).includes("light_trusted_height 12"));

  const { signed_header, validator_set } = lightBlockJson(chain.at(12));
  expect((await get("status")).result).toMatchObject({
    node_info: { network: "test-chain" },
    sync_info: { latest_block_height: "12", latest_block_hash: toHex(chain.at(12).blockId.hash) },
  });
  expect((await get("commit")).result.signed_header).toEqual(signed_header);
  expect((await get("header?height=12")).result).toEqual({ header: signed_header.header });
  expect((await get("validators?page=2&per_page=3")).result).toEqual({
    block_height: "12",
    validators: validator_set.validators.slice(3),
    count: "1",
    total: "4",
  });
});

test("a request for the latest block, or a higher one, refreshes first", async () => {
  const { chain, clock, start } = await site();
  const { get, ready } = await start();
  await ready();
  chain.addBlock();
  await clock.advance(101);
  expect((await get("header")).result.header.height).toBe("11");
  chain.addBlock();
  expect((await get("header?height=12")).result.header.height).toBe("12");
  expect((await get("header?height=13")).error.data).toMatch(/less than or equal to .* 12/);
  expect((await get("header?height=0")).error.data).toMatch(/greater than 0/);
});

test("heights that are not stored are verified on demand, and a lie is refused", async () => {
  const { chain, primary, start } = await site();
  const { get, ready } = await start();
  await ready();
  for (const height of [1, 5, 9]) {
    const { result } = await get(`commit?height=${height}`);
    expect(result.signed_header).toEqual(lightBlockJson(chain.at(height)).signed_header);
    expect(result.canonical).toBe(height === 9);
  }
  primary.source = chain.blocks.map(lightBlockJson);
  for (const { signed_header } of primary.source) signed_header.header.app_hash = "BAD0";
  for (const height of [2, 4, 8]) {
    expect((await get(`header?height=${height}`)).error.data).toMatch(/is invalid/);
  }
});

test("priorities that the witness does not share are not served", async () => {
  const { chain, primary, start } = await site();
  primary.source = chain.blocks.map(lightBlockJson);
  primary.source[9].validator_set.validators[0].proposer_priority = "777";
  const { get } = await start();
  expect((await get("validators?height=10")).error.data).toMatch(/proposer priorities/);
});

test("it starts while the primary is away, says so, and recovers", async () => {
  const { chain, start } = await site();
  const port = await freePort();
  const { get, eventually, readiness, context } = await start({
    primary: `tcp://127.0.0.1:${port}`,
  });
  expect((await get("status")).error.data).toMatch(/ECONNREFUSED/);
  expect(readiness()).toEqual({ ready: false, why: expect.stringContaining(`${port}`) });
  await startLightProvider(chain, { port });
  await eventually(() => readiness().ready);
  expect(context.failures).toEqual([]);
});

test.each([
  ["has stalled", (primary) => Object.assign(primary, { source: new TestChain().addBlocks(10) })],
  ["gave no usable", (primary) => primary.stop()],
])("a primary that %s is replaced, and trust is kept fresh", async (why, fail) => {
  const { chain, primary, witness, start } = await site();
  const other = await startLightProvider(chain);
  const { context, ready, eventually } = await start({ witnesses: [witness.url, other.url] });
  await ready();
  await fail(primary);
  chain.addBlock();
  await eventually(async () => (await context.metrics.metrics()).includes("trusted_height 11"));
  const notice = `witness ${witness.url} replaces the primary: ${primary.url} ${why}`;
  await until(() => context.logs.find(({ msg }) => msg.startsWith(notice)));
});

test("a primary that hands out old blocks slowly is replaced", async () => {
  const { chain, primary, witness, clock, start } = await site();
  const other = await startLightProvider(chain);
  const { context, get, ready } = await start({ witnesses: [witness.url, other.url] });
  await ready();
  primary.source = new TestChain().addBlocks(10);
  chain.addBlocks(30);
  for (let height = 11; height <= 14; height++) {
    primary.source.addBlock();
    await clock.advance(20_000);
    await until(async () => (await get(`header?height=${height}`)).result);
  }
  expect(context.logs.some(({ msg }) => msg.includes("has stalled"))).toBe(true);
});

test("a former primary does not confirm the priorities that it gave", async () => {
  const { chain, primary, witness, start } = await site();
  primary.source = chain.blocks.map(lightBlockJson);
  primary.source[9].validator_set.validators[0].proposer_priority = "777";
  const first = await start();
  await first.ready();
  await first.stop();
  const { get } = await start({ primary: witness.url, witnesses: [primary.url] });
  expect((await get("validators?height=10")).error.data).toMatch(/proposer priorities/);
});

test("in sequential mode it asks for every height", async () => {
  const { primary, start } = await site();
  await (await start({ mode: "sequential" })).ready();
  const asked = primary.calls.filter(({ method }) => method === "commit");
  expect(asked.map(({ params }) => Number(params.height))).toEqual([3, 4, 5, 6, 7, 8, 9, 10]);
});

test("nothing new is trusted while no witness answers", async () => {
  const { chain, witness, start } = await site();
  witness.source = new TestChain().addBlocks(9);
  const { get, eventually, readiness } = await start();
  expect((await get("header?height=10")).error.data).toMatch(/no witness confirmed/);
  witness.source = chain;
  await eventually(() => readiness().ready);
});

test("without witnesses it warns", async () => {
  const { context, ready } = await (await site()).start({ witnesses: [] });
  await ready();
  expect(context.logs).toContainEqual({
    level: "warn",
    msg: expect.stringMatching(/cross-checked/),
  });
});

test("after a restart it serves its store with no root and no provider, but not as the latest", async () => {
  const { primary, witness, start } = await site();
  const first = await start();
  await first.ready();
  await first.stop();
  await Promise.all([primary.stop(), witness.stop()]);
  const { get } = await start({ trustHeight: undefined, trustHash: undefined });
  expect((await get("header?height=10")).result.header.height).toBe("10");
  expect((await get("header")).error.data).toContain(primary.url);
});

test("a fork stops it, on every route and after a restart", async () => {
  const { chain, witness, clock, disk, start } = await site();
  const first = await start();
  await first.ready();
  witness.source = new TestChain().addBlocks(10).addBlocks(1, OTHER_TXS);
  chain.addBlock();
  await first.eventually(() => !first.readiness().ready);
  for (const route of ROUTES)
    expect((await first.get(route)).error.data).toMatch(/fork at height 11/);
  expect(clock.pendingTimers).toBe(0);
  await until(() => first.context.logs.find(({ msg }) => msg.includes("accepted the evidence")));
  const { attacks } = JSON.parse(Buffer.from(await disk.read("data/attack.json")).toString());
  expect(attacks).toMatchObject(
    Array(2).fill({ kind: "equivocation", height: 11, accepted: true }),
  );
  await first.stop();

  witness.source = chain;
  const second = await start(rootAt(chain, 11));
  expect(second.readiness().why).toMatch(/fork at height 11/);
  for (const route of ROUTES)
    expect((await second.get(route)).error.data).toMatch(/fork at height 11/);
});

test("a root that conflicts with the store is an error, stored height or not", async () => {
  const { chain, start } = await site();
  const first = await start();
  await first.ready();
  await first.stop();
  const other = new TestChain().addBlocks(10, OTHER_TXS);
  await expect(start(rootAt(other, 3))).rejects.toThrow(/conflicts with the trusted store/);

  const second = await start(rootAt(other, 5));
  expect((await second.get("header?height=10")).error.data).toMatch(/conflicts/);
  expect(second.context.failures).toMatchObject([{ name: "UserError" }]);
  await second.stop();
  expect((await (await start(rootAt(chain, 5))).get("header")).result.header.height).toBe("10");
});

test("an expired store is not served, and only a newer root replaces it", async () => {
  const { chain, clock, start } = await site();
  const first = await start();
  await first.ready();
  await clock.advance(3_600_000);
  expect((await first.get("header?height=10")).error.data).toMatch(/expired/);
  await first.stop();
  await expect(start()).rejects.toThrow(/has expired.* above height 10/);

  chain.addBlock({ interval: 3600n * SECOND });
  chain.addBlock();
  const { get } = await start(rootAt(chain, 12));
  expect((await get("status")).result.sync_info.earliest_block_height).toBe("12");
});

async function startFromGenesis(changes, trustingPeriodMs = 3_600_000) {
  const { chain, disk, start } = await site();
  await disk.replace("config/genesis.json", utf8(renderGenesis({ ...chain.genesis, ...changes })));
  const noRoot = { trustHeight: undefined, trustHash: undefined };
  return start({ ...noRoot, trustGenesis: true, trustingPeriodMs });
}

test("trust can begin with the genesis, for one trusting period", async () => {
  const { ready, get } = await startFromGenesis({});
  await ready();
  expect((await get("status")).result.sync_info.earliest_block_height).toBe("1");
  const { context } = await startFromGenesis({}, 1000);
  expect((await until(() => context.failures[0])).message).toMatch(/trust_genesis.*expired/);
});

test.each([
  ["chain id", { chainId: "other" }],
  ["time", { time: 1_000_000_000n * SECOND }],
  ["validators", { validators: [{ publicKey: testKeys(1)[0].publicKey, power: 1n, name: "" }] }],
])("a first block with another %s than the genesis is not trusted", async (what, changes) => {
  const { readiness, get } = await startFromGenesis(changes);
  await until(() => readiness().why.includes(`differs from the genesis in its ${what}`));
  expect((await get("header?height=1")).error.data).toMatch(/differs from the genesis/);
});

test("a root that has expired ends the process", async () => {
  const { context } = await (await site()).start({ trustingPeriodMs: 1000 });
  expect((await until(() => context.failures[0])).message).toMatch(/light.trust_height.*expired/);
});

test.each([
  [{ primary: undefined }, /light.primary/],
  [{ trustHash: undefined }, /set both/],
  [{ trustHeight: undefined, trustHash: undefined }, /nothing is trusted yet/],
])("the config %o stops the start", async (changes, message) => {
  await expect((await site()).start(changes)).rejects.toThrow(message);
});

test("it stops while the primary is silent, and leaves no timer", async () => {
  const { primary, clock, start } = await site();
  primary.intercept = () => true;
  const { stop, context } = await start();
  await until(() => primary.calls.length);
  await stop();
  expect([clock.pendingTimers, context.failures]).toEqual([0, []]);
});
