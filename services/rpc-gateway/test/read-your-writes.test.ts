import { toBase64, utf8 } from "@quorate/crypto";
import { ChainDefinition } from "@quorate/proto/chain";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { freePorts, testContext, until } from "@quorate/testkit";
import { openSite, topics } from "@quorate/transport";
import { expect, onTestFinished, test } from "vitest";
import { testChain } from "./gateway.ts";
import { ScriptedSite } from "./scripted-site.ts";
import { commitPaying, gatewayOn, hashOf } from "./searching.ts";

async function siteWith(site) {
  const opened = await openSite(testContext({ config: { site } }));
  onTestFinished(() => opened.close());
  return opened;
}

/** Two sentries over gRPC. Gateways prefer the first, which stays at height 1 until told. */
async function twoSentries() {
  const chain = testChain();
  const [mempool, ...replicas] = (await freePorts(3)).map((port) => ({ host: "127.0.0.1", port }));
  const [slow, fast] = [new ScriptedSite(chain), new ScriptedSite(chain)];
  slow.responses = fast.responses;
  fast.commit();
  for (const [index, script] of [slow, fast].entries()) {
    script.site = await siteWith({ laddr: replicas[index] });
    script.startReplica();
  }
  async function addGateway() {
    const site = await siteWith({ replicas, mempool });
    const gateway = await gatewayOn({ site, chain });
    await until(() => gateway.service.readiness().ready);
    return { ...gateway, site };
  }
  function commit() {
    slow.lag++;
    commitPaying(fast, ["8stake"]);
  }
  return { slow, fast, mempool, addGateway, commit };
}

/** The height that each kind of read shows, or its error. */
function readAll({ get }) {
  const reads = {
    [`tx?hash=0x${hashOf("8stake")}`]: (tx) => tx.height,
    'tx_search?query="pay.amount=8"': ({ txs }) => txs[0]?.height,
    'block_search?query="block.height>0"': (found) => found.total_count,
    "block_results?height=2": (results) => results.height,
    block_results: (results) => results.height,
    blockchain: ({ block_metas }) => block_metas[0].header.height,
    abci_query: ({ response }) => response.height,
    status: (status) => status.sync_info.latest_block_height,
  };
  const answers = Object.entries(reads).map(async ([path, heightIn]) => {
    const { result, error } = await get(path);
    return error ? error.data : heightIn(result);
  });
  return Promise.all(answers).then((all) => [...new Set(all)]);
}

const BEHIND = expect.stringContaining("is at height 1, and the site at 2");

/** On a loaded machine a sentry may seem silent for a moment. That gives errors, never old data. */
async function expectCommitted(gateway) {
  await until(async () => {
    const seen = await readAll(gateway);
    const stale = seen.filter((each) => each !== "2" && !/out of reach|in time/.test(each));
    expect(stale).toEqual([]);
    return seen.length === 1 && seen[0] === "2";
  });
}

async function serveMempool(laddr, methods) {
  (await siteWith({ laddr })).serve(MempoolDefinition, methods);
}

test("a commit that one gateway reports shows at another, whose first sentry lags", async () => {
  const { fast, mempool, addGateway, commit } = await twoSentries();
  await serveMempool(mempool, {
    txStatus: () => ({ cursor: fast.height }),
    submit() {
      commit();
      return { admissions: [fast.admit()] };
    },
  });
  const [one, other] = [await addGateway(), await addGateway()];
  const told = await one.call("broadcast_tx_commit", { tx: toBase64(utf8("8stake")) });
  expect(told.height).toBe("2");
  await expectCommitted(other);
});

test.each(["an earlier read", "the bus", "the mempool"])(
  "after a failover, a gateway that knows of the block from %s waits for the lagging sentry",
  async (source) => {
    const { slow, fast, mempool, addGateway, commit } = await twoSentries();
    if (source === "the mempool")
      await serveMempool(mempool, { txStatus: () => ({ cursor: fast.height }) });
    const gateway = await addGateway();
    if (source !== "an earlier read") await fast.site.close();
    commit();
    if (source === "the bus") gateway.site.bus.publish(topics.blockCommitted, { height: 2 });
    if (source === "an earlier read") {
      await until(async () => (await gateway.call("status")).sync_info.latest_block_height === "2");
      await fast.site.close();
    }
    expect((await gateway.call("block", { height: 1 })).block.header.height).toBe("1");
    slow.reads.length = 0;
    const reads = readAll(gateway);
    await until(() => slow.reads.length > 10);
    expect(slow.reads).not.toContain("appQuery");
    slow.lag = 0;
    expect((await reads).filter((each) => !/out of reach|in time/.test(each))).toEqual(["2"]);
  },
);

test("a sentry that stays behind a lost one is refused, with both heights", async () => {
  const { fast, addGateway, commit } = await twoSentries();
  commit();
  const gateway = await addGateway();
  await expectCommitted(gateway);
  await fast.site.close();
  const paths = ["abci_query", "block_results?height=2", "status"];
  const answers = await Promise.all(paths.map(gateway.get));
  expect(answers.map(({ error }) => error.data)).toEqual([BEHIND, BEHIND, BEHIND]);
});

test("a frozen sentry is asked one question at a time, and delays only the first read", async () => {
  const { slow, addGateway } = await twoSentries();
  const { site } = await addGateway();
  const chain = site.connect(ChainDefinition);
  slow.beforeRead = () => new Promise(() => {});
  await chain.status({});
  slow.reads.length = 0;
  for (let reads = 0; reads < 20; reads++) await chain.appInfo({});
  expect(slow.reads.length).toBeLessThan(3);
});

test("a sentry that was silent is asked at once when the other goes", async () => {
  const { slow, fast, addGateway } = await twoSentries();
  const { site } = await addGateway();
  const chain = site.connect(ChainDefinition);
  slow.beforeRead = () => new Promise(() => {});
  await chain.status({});
  slow.beforeRead = () => {};
  await fast.site.close();
  expect(await chain.appInfo({})).toMatchObject({ lastBlockHeight: 1 });
});

test("a block that one sentry has pruned is indexed and served from the other", async () => {
  const { slow, fast, addGateway } = await twoSentries();
  commitPaying(fast, ["8stake"]);
  fast.commit();
  const resolve = slow.resolve.bind(slow);
  slow.resolve = (height) => resolve(height === 2 ? 99 : height);
  slow.statusFields = { earliest: slow.meta(3) };
  const { places } = await addGateway();
  expect(await until(async () => (await places("pay.amount = 8"))[0])).toBe("2/0");
});
