import { once } from "node:events";
import { freePort, until } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import { createLocalSite, topics } from "../src/index.ts";
import { metric, natsServer, siteCredentials, siteProcess, siteWith } from "./sites.ts";

const { blockCommitted, txsReceived, txsAccepted } = topics;
const batch = (bytes) => ({ txs: [new Uint8Array(bytes).fill(9)], keys: [], reached: [] });
const drops = (site, reason) =>
  metric(site.context, "quorate_bus_dropped_messages_total", { reason });

function collect(site, topic) {
  const messages = [];
  return { messages, cancel: site.bus.subscribe(topic, (message) => messages.push(message)) };
}

/** Resolves once the server has seen the subscriptions that `to` has made so far. */
async function linked(from, to) {
  const { messages, cancel } = collect(to, txsAccepted);
  await until(() => {
    from.bus.publish(txsAccepted, batch(1));
    return messages.length;
  });
  cancel();
}

async function overNats(options = {}) {
  const server = await natsServer(options);
  const config = { natsUrl: server.url, tls: options.tls };
  return { server, from: await siteWith(config), to: await siteWith(config) };
}

const alone = (site) => ({ from: site, to: site });
const kinds = {
  "a local site": async () => alone(createLocalSite()),
  NATS: () => overNats(),
  "NATS over TLS": () => overNats({ tls: siteCredentials() }),
  "a process that is also on NATS": async () => alone((await overNats()).from),
};

describe.each(Object.entries(kinds))("the bus of %s", (_, setUp) => {
  test("each subscriber of a topic gets its messages once, in order, and later", async () => {
    const { from, to } = await setUp();
    const [first, second] = [collect(to, blockCommitted), collect(to, blockCommitted)];
    const other = collect(to, txsReceived);
    await linked(from, to);
    const sent = Array.from({ length: 1000 }, (_, height) => ({ height }));
    for (const message of sent) from.bus.publish(blockCommitted, message);
    expect(first.messages).toEqual([]);
    await linked(from, to);
    expect([first.messages, second.messages, other.messages]).toEqual([sent, sent, []]);
  });

  test("handlers that fail or have cancelled do not affect the rest", async () => {
    const { from, to } = await setUp();
    to.bus.subscribe(blockCommitted, () => {
      throw new Error("a bug");
    });
    to.bus.subscribe(blockCommitted, () => Promise.reject(new Error("a later bug")));
    const [gone, staying] = [collect(to, blockCommitted), collect(to, blockCommitted)];
    await linked(from, to);
    for (const height of [1, 2]) from.bus.publish(blockCommitted, { height });
    gone.cancel();
    await until(() => staying.messages.length === 2);
    expect(gone.messages).toEqual([]);
  });

  test("a transaction of 1 MiB passes", async () => {
    const { from, to } = await setUp();
    const { messages } = collect(to, txsReceived);
    await linked(from, to);
    from.bus.publish(txsReceived, batch(1024 * 1024));
    const [tx] = (await until(() => messages[0])).txs;
    expect(Buffer.compare(tx, batch(1024 * 1024).txs[0])).toBe(0);
  });
});

test("the bus within a process drops and counts what goes beyond its bound", async () => {
  const site = await siteWith({});
  const { messages } = collect(site, blockCommitted);
  for (let height = 0; height < 5000; height++) site.bus.publish(blockCommitted, { height });
  await until(() => messages.length === 4096);
  expect(await drops(site, "backlog")).toBe(5000 - 4096);
});

test("sites start before their server, and subscribe again after it restarts", async () => {
  const port = await freePort();
  const config = { natsUrl: `nats://localhost:${port}` };
  const [from, to] = [await siteWith(config), await siteWith(config)];
  const { messages } = collect(to, blockCommitted);
  for (const height of [1, 2]) {
    await until(() => !from.readiness().ready && !to.readiness().ready);
    expect(from.readiness().why).toContain(`localhost:${port}`);
    from.bus.publish(blockCommitted, { height: 99 });
    const server = await natsServer({ port });
    await until(() => from.readiness().ready && to.readiness().ready);
    from.bus.publish(blockCommitted, { height });
    await until(() => messages.length === height);
    await server.stop();
  }
  expect(messages).toEqual([{ height: 1 }, { height: 2 }]);
  expect(await drops(from, "disconnected")).toBe(2);
});

test("oversized and undecodable messages are dropped and counted", async () => {
  const { from, to } = await overNats({ maxPayloadBytes: 1024 });
  const { messages } = collect(to, txsReceived);
  await linked(from, to);
  const garbage = { encode: () => ({ finish: () => Uint8Array.of(10, 255) }) };
  from.bus.publish({ ...txsReceived, codec: garbage }, {});
  from.bus.publish(txsReceived, batch(2000));
  from.bus.publish(txsReceived, batch(3));
  expect((await until(() => messages[0])).txs[0]).toHaveLength(3);
  expect([await drops(from, "oversized"), await drops(to, "undecodable")]).toEqual([1, 1]);
});

test("a healthy server takes more than the bound, a part at a time", async () => {
  const { from, to } = await overNats();
  let received = 0;
  to.bus.subscribe(txsReceived, () => received++);
  await linked(from, to);
  for (let sent = 1; sent <= 40; sent++) {
    from.bus.publish(txsReceived, batch(1024 * 1024));
    await until(() => received === sent);
  }
  expect(await drops(from, "backlog")).toBe(0);
});

test("a frozen server holds a bounded backlog, is noticed, and serves once thawed", async () => {
  const { server, from, to } = await overNats();
  await linked(from, to);
  server.freeze();
  for (let sent = 0; sent < 100; sent++) from.bus.publish(txsReceived, batch(1024 * 1024));
  expect(await drops(from, "backlog")).toBe(100 - 32);
  await until(() => !from.readiness().ready);
  server.thaw();
  await linked(from, to);
});

test.each(["before", "after"])("a process exits though NATS froze %s its start", async (when) => {
  const server = await natsServer();
  if (when === "before") server.freeze();
  const child = await siteProcess({ natsUrl: server.url });
  server.freeze();
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("a site with TLS does not join a plain server, nor a stranger's", async () => {
  const tls = siteCredentials();
  for (const [options, why] of [
    [{}, /tls/i],
    [{ tls: siteCredentials() }, /certificate/],
  ]) {
    const site = await siteWith({ natsUrl: (await natsServer(options)).url, tls });
    await until(() => site.context.logs.length);
    expect(site.readiness()).toEqual({ ready: false, why: expect.stringMatching(why) });
  }
});

test.each([
  [1, 1],
  [8, 0],
])("a server whose max_payload is %i MiB draws %i warnings", async (mebibytes, warnings) => {
  const server = await natsServer({ maxPayloadBytes: mebibytes * 1024 * 1024 });
  const site = await siteWith({ natsUrl: server.url });
  await until(() => site.readiness().ready);
  site.bus.publish(txsAccepted, batch(site.context.config.mempool.maxTxBytes));
  expect(await drops(site, "oversized")).toBe(warnings);
  expect(site.context.logs.filter(({ msg }) => /max_payload/.test(msg))).toHaveLength(warnings);
});
