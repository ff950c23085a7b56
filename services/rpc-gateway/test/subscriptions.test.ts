import { Comet38Client } from "@cosmjs/tendermint-rpc";
import { hasConformanceData, readConformanceJson, signVote, until } from "@quorate/testkit";
import { CallError } from "@quorate/transport";
import { evidenceToJson, publicKeyToProto } from "@quorate/types";
import { expect, onTestFinished, test } from "vitest";
import { gateway, shapeOf, testChain } from "./gateway.ts";
import { txResult } from "./scripted-site.ts";
import { heightOf, named, nameOf, subscriber } from "./subscriber.ts";

const event = (type, key, value) => ({ type, attributes: [{ key, value, index: true }] });
const withEvents = (...events) => ({
  response: { txResults: events.map((one) => txResult({ events: [one] })) },
});

test("a block with 1,000 transactions arrives complete and in order, and is read once", async () => {
  const site = await gateway();
  const clients = await Promise.all([1, 2, 3].map(() => subscriber(site)));
  for (const client of clients) await client.subscribe(named("Tx"));
  const txs = Array.from({ length: 1000 }, (_, index) => `key${index}=value`);
  site.script.commit(txs);
  for (const client of clients) {
    const results = (await client.take(1000)).map(({ data }) => data.value.TxResult);
    expect(results.map(({ tx }) => atob(tx))).toEqual(txs);
    expect(results.map(({ index = 0 }) => index)).toEqual([...txs.keys()]);
  }
  expect(site.script.reads.filter((name) => name === "block")).toHaveLength(1);
});

test("a block's events come in CometBFT's order, and none of an earlier block", async () => {
  const site = await gateway();
  site.script.commit(["old=1"]);
  const client = await subscriber(site);
  await client.subscribe("tm.event CONTAINS 'Block' OR tx.height > 0 OR tm.event CONTAINS 'Set'");
  const pubKey = publicKeyToProto(site.chain.keys[0].publicKey);
  site.script.commit(["a=1", "b=2"], { response: { validatorUpdates: [{ pubKey, power: 7n }] } });
  const results = await client.take(6);
  expect(results.map(nameOf).join(" ")).toBe(
    "NewBlock NewBlockHeader NewBlockEvents Tx Tx ValidatorSetUpdates",
  );
  expect(results.slice(0, 5).map(heightOf)).toEqual([2, 2, 2, 2, 2]);
  expect(results[0].data.value.block).toEqual((await site.get("block")).result.block);
  expect(results[2].data.value).toEqual({ height: "2", events: null, num_txs: "2" });
  expect(results[5].data.value.validator_updates).toMatchObject([{ voting_power: "7" }]);
});

test("a query selects by attributes, and an application cannot forge a reserved one", async () => {
  const site = await gateway();
  const client = await subscriber(site);
  await client.subscribe("tm.event = 'NewBlockHeader' OR transfer.amount > 7");
  const amounts = ["7stake", "8stake"].map((amount) => event("transfer", "amount", amount));
  site.script.commit(
    ["a", "b", "c"],
    withEvents(event("tm", "event", "NewBlockHeader"), ...amounts),
  );
  site.script.commit();
  const results = await client.take(3);
  expect(results.map(nameOf)).toEqual(["NewBlockHeader", "Tx", "NewBlockHeader"]);
  expect(results[1].events["transfer.amount"]).toEqual(["8stake"]);
});

test("a start in the past runs into the present without a gap or a repeat", async () => {
  const site = await gateway();
  while (site.chain.height < 40) site.script.commit();
  const client = await subscriber(site);
  await client.subscribe(named("NewBlock"), 3);
  for (let height = 3; height <= 60; height++) {
    if (site.chain.height < 60) site.script.commit([], { announce: height % 2 === 0 });
    expect(heightOf((await client.next()).result)).toBe(height);
  }
});

test("blocks made while the replica was away arrive when it is back", async () => {
  const site = await gateway({ chain: testChain({ initialHeight: 100 }) });
  const client = await subscriber(site);
  await client.subscribe(named("NewBlockHeader"));
  const failed = [];
  site.script.beforeRead = (name) => {
    if (name !== "block" || failed.push(name) > 1) return;
    site.script.stopReplica();
    throw new CallError("unavailable", "gone");
  };
  site.script.commit();
  await until(() => failed.length > 0);
  site.script.commit();
  site.script.startReplica();
  expect((await client.take(2)).map(heightOf)).toEqual([100, 101]);
});

test("events and cancellations carry their request's id, and subscribing again works", async () => {
  const site = await gateway();
  const client = await subscriber(site);
  await client.subscribe(named("NewBlock"), undefined, "first");
  site.script.commit();
  expect(await client.next()).toMatchObject({ id: "first", result: { query: named("NewBlock") } });

  site.script.commit([], { announce: false });
  site.script.commit([], { announce: false });
  site.script.prunedBelow = 3;
  const data = "subscription was canceled (reason: height 2 is not available, lowest height is 3)";
  const error = { code: -32000, message: "Server error", data };
  expect(await client.next()).toEqual({ jsonrpc: "2.0", id: "first", error });

  await client.subscribe(named("NewBlock"), 3, 7);
  expect((await client.next()).id).toBe(7);
  await site.service.stop();
  expect(await client.next()).toMatchObject({
    id: 7,
    error: { data: expect.stringContaining("stopping") },
  });
});

test("unsubscribing ends one query's events, or all", async () => {
  const site = await gateway();
  const client = await subscriber(site);
  expect((await client.ask("subscribe", [named("NewBlock")])).result).toEqual({});
  await client.subscribe(named("Tx"));
  expect((await client.ask("unsubscribe", [named("NewBlock")])).result).toEqual({});
  site.script.commit(["a=1"]);
  expect(nameOf((await client.next()).result)).toBe("Tx");
  expect((await client.ask("unsubscribe_all")).result).toEqual({});
  site.script.commit(["b=2"]);
  await client.subscribe(named("NewBlockHeader"), 2);
  expect(nameOf((await client.next()).result)).toBe("NewBlockHeader");
});

test("each refusal names its cause, and a client that leaves frees its place", async () => {
  const site = await gateway({ rpc: { maxSubscriptionClients: 1, maxSubscriptionsPerClient: 2 } });
  for (const _ of [1, 2]) site.script.commit();
  site.script.prunedBelow = 2;
  const [first, second] = [await subscriber(site), await subscriber(site)];
  const refusal = async (client, ...call) => (await client.ask(...call)).error.data;
  const query = named("Tx");
  for (const [why, ...call] of [
    ["failed to parse query: offset 10", "subscribe", { query: "malformed query" }],
    ["failed to parse query: offset 0", "subscribe", {}],
    ["maximum query length", "subscribe", { query: named("x".repeat(512)) }],
    ["at most 256 characters", "subscribe", { query }, "i".repeat(300)],
    ["height must be greater than 0", "subscribe", { query, from_height: 0 }],
    ["lowest height is 2", "subscribe", { query, from_height: 1 }],
    ["no others are stored", "subscribe", { query: named("Vote"), from_height: 2 }],
    ["subscription not found", "unsubscribe", { query }],
    ["subscription not found", "unsubscribe_all"],
  ]) {
    expect(await refusal(first, ...call)).toContain(why);
  }
  await first.subscribe(query);
  expect(await refusal(first, "subscribe", { query })).toBe("already subscribed");
  expect(await refusal(second, "subscribe", { query })).toBe("max_subscription_clients 1 reached");
  await first.subscribe(named("NewBlock"));
  expect(await refusal(first, "subscribe", { query: "a.b EXISTS" })).toBe(
    "max_subscriptions_per_client 2 reached",
  );
  first.socket.terminate();
  await until(async () => (await second.ask("subscribe", { query })).result);
  expect((await site.get("subscribe")).error.code).toBe(-32601);
});

test.skipIf(!hasConformanceData)("events have the recorded shapes", async () => {
  const site = await gateway();
  const client = await subscriber(site);
  const recorded = (name) => readConformanceJson(`rpc/v0.38/response/${name}.json`).result;
  const tx = recorded("subscribe_txs_0");
  const { events } = tx.data.value.TxResult.result;
  site.script.commit(["tx0=value"], { response: { txResults: [txResult({ events })] } });
  site.script.commit([], { response: { appHash: new Uint8Array(8) } });
  await client.subscribe(named("Tx"), 1);
  const { result } = await client.next();
  expect(shapeOf(result)).toEqual(shapeOf(tx));
  expect(result.events).toEqual({ ...tx.events, "tx.height": ["1"] });
  await client.subscribe(named("NewBlock"), 2);
  expect(shapeOf((await client.next()).result)).toEqual(shapeOf(recorded("subscribe_newblock_0")));
});

test("cosmjs decodes blocks, headers and transactions", async () => {
  const site = await gateway();
  site.script.commit();
  const client = await Comet38Client.connect(site.url.replace("http", "ws"));
  onTestFinished(() => client.disconnect());
  const streams = [
    client.subscribeNewBlock(),
    client.subscribeNewBlockHeader(),
    client.subscribeTx(),
  ];
  const firsts = streams.map(
    (stream) => new Promise((next, error) => stream.take(1).addListener({ next, error })),
  );
  // Calls are answered in order, so this follows the subscriptions.
  await client.health();
  // Large enough to be sent in two frames.
  site.script.commit(["a".repeat(50_000)]);
  const [block, header, tx] = await Promise.all(firsts);
  expect([block.header.height, header.height, tx.height, tx.tx.length]).toEqual([2, 2, 2, 50_000]);
});

test("evidence in a block is an event of its own", async () => {
  const site = await gateway();
  site.script.commit();
  const client = await subscriber(site);
  await client.subscribe(named("NewEvidence"));
  const { chainId, keys } = site.chain;
  const [voteA, voteB] = [undefined, site.chain.at(1).blockId].map((blockId) => {
    const content = { type: "prevote", height: 1, round: 0, timestamp: 0n, blockId };
    return signVote(chainId, keys[0], site.chain.validatorsAt(1), content);
  });
  const powers = { totalPower: 40n, validatorPower: 10n };
  const evidence = { kind: "duplicate-vote", voteA, voteB, timestamp: 0n, ...powers };
  site.script.commit([], { evidence: [evidence] });
  expect((await client.next()).result.data).toEqual({
    type: "tendermint/event/NewEvidence",
    value: { height: "2", evidence: evidenceToJson(evidence) },
  });
});

test("after the replica has gone back, a new subscriber starts from where it is now", async () => {
  const site = await gateway();
  for (const _ of [1, 2, 3]) site.script.commit();
  const client = await subscriber(site);
  await client.subscribe(named("NewBlock"));
  await client.ask("unsubscribe_all");
  site.script.lag = 2;
  await client.subscribe(named("NewBlock"));
  site.script.lag = 0;
  expect((await client.take(2)).map(heightOf)).toEqual([2, 3]);
});
