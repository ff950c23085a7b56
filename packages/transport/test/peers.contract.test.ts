import { randomBytes } from "node:crypto";
import { until } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import { Channel, createLocalPeerHub } from "../src/index.ts";
import { newIdentity, run, startNode } from "./nodes.ts";

const MIB = 1024 * 1024;

// In both, `a` dials `b`, and `b` holds `a` private.
const kinds = {
  async "a local hub"(options) {
    const hub = createLocalPeerHub();
    const startB = () => run(hub.network("b", { ...options, privatePeerIds: ["a"] }));
    hub.connect("a", "b");
    return { a: await run(hub.network("a")), b: await startB(), startB };
  },
  async sockets(options) {
    const [first, second] = [await newIdentity(), await newIdentity()];
    const startB = () => startNode(second, { ...options, privatePeerIds: [first.address.id] });
    const b = await startB();
    return { a: await startNode(first, { persistentPeers: [second.address] }), b, startB };
  },
};

describe.each(Object.entries(kinds))("peer links over %s", (_, setUp) => {
  async function linked(options = {}) {
    const nodes = await setUp(options);
    await until(() => nodes.a.links[0] && nodes.b.links[0]);
    return { ...nodes, toB: nodes.a.links[0], toA: nodes.b.links[0] };
  }

  test("each end knows who the other is", async () => {
    const { a, b, toA, toB } = await linked();
    const remoteHost = "127.0.0.1";
    expect(toB).toMatchObject({ node: b.network.self, outbound: true, private: false, remoteHost });
    expect(toA).toMatchObject({ node: a.network.self, outbound: false, private: true, remoteHost });
  });

  test("payloads of any size arrive whole and in order, both ways at once", async () => {
    const { a, b, toA, toB } = await linked();
    const sizes = [0, 1, 131_071, 131_072, 131_073, 262_144, 8 * MIB, ...Array(3000).fill(5)];
    const payloads = sizes.map((size) => randomBytes(size));
    const channels = [Channel.txs, Channel.blockParts];
    for (const link of [toA, toB]) {
      for (const payload of payloads) for (const channel of channels) link.send(channel, payload);
    }
    expect([a.received, b.received]).toEqual([[], []]);
    await until(() => a.received.length + b.received.length === 4 * sizes.length);
    for (const { received } of [a, b]) {
      for (const channel of channels) {
        const got = received.filter((each) => each.channel === channel);
        expect(got.findIndex(({ payload }, index) => !payloads[index].equals(payload))).toBe(-1);
      }
    }
  });

  test("a message overtakes those of lower channels", async () => {
    const { b, toB } = await linked();
    const order = [Channel.consensus, Channel.blockParts, Channel.evidence, Channel.txs];
    for (const channel of order.toReversed()) toB.send(channel, Uint8Array.of(1));
    await until(() => b.received.length === 4);
    expect(b.received.map(({ channel }) => channel)).toEqual(order);
  });

  test("a vote overtakes a long message that is already leaving", async () => {
    const { a, b, toB } = await linked();
    toB.send(Channel.txs, Uint8Array.of(1));
    toB.send(Channel.txs, new Uint8Array(8 * MIB));
    const { received } = b.handlers;
    b.handlers.received = (...message) => {
      if (b.received.length === 0) toB.send(Channel.consensus, Uint8Array.of(1, 2));
      received(...message);
    };
    await until(() => b.received.length === 3);
    expect(b.received.map(({ payload }) => payload.length)).toEqual([1, 2, 8 * MIB]);
    expect(a.events).toEqual(["connected"]);
  });

  test("a busy channel does not starve a lower one", async () => {
    const { b, toB } = await linked();
    for (let part = 0; part < 100; part++) toB.send(Channel.blockParts, new Uint8Array(65_536));
    toB.send(Channel.txs, Uint8Array.of(1));
    await until(() => b.received.length === 101);
    expect(b.received.findIndex(({ channel }) => channel === Channel.txs)).toBeLessThan(20);
  });

  test("a channel congests by itself, and drains", async () => {
    const { a, toB } = await linked();
    while (!toB.congested(Channel.txs)) toB.send(Channel.txs, new Uint8Array(1024));
    expect([toB.congested(Channel.consensus), a.drains]).toEqual([false, 0]);
    await until(() => a.drains === 1);
    expect(toB.congested(Channel.txs)).toBe(false);
  });

  test("nothing is sent on a channel that the peer does not want", async () => {
    const { b, toB } = await linked({ channels: [Channel.txs] });
    for (let count = 0; count < 100; count++) toB.send(Channel.blockParts, new Uint8Array(MIB));
    toB.send(Channel.txs, Uint8Array.of(1));
    await until(() => b.received.length);
    expect(b.received).toMatchObject([{ channel: Channel.txs }]);
  });

  test.each([
    ["a full queue", 65, MIB],
    ["a payload above 8 MiB", 1, 8 * MIB + 1],
  ])("%s closes the link, which is then made again", async (_, count, bytes) => {
    const { a, b, toB } = await linked();
    const payload = new Uint8Array(bytes);
    for (let sent = 0; sent < count; sent++) toB.send(Channel.txs, payload);
    expect(a.events).toEqual(["connected"]);
    await until(() => a.events.length === 3 && b.events.length === 3);
    expect(b.events).toEqual(["connected", "disconnected", "connected"]);
    expect(b.received).toEqual([]);
  });

  test("a handler that throws closes the link, and hears no more of it", async () => {
    const { a, b, toB } = await linked();
    let calls = 0;
    b.handlers.received = () => {
      throw new Error(`bad message ${++calls}`);
    };
    for (const byte of [1, 2]) toB.send(Channel.txs, Uint8Array.of(byte));
    await until(() => a.events[1] === "disconnected" && b.events[1] === "disconnected");
    expect(calls).toBe(1);
  });

  test("a banned private peer is dropped, and let back after a short while", async () => {
    const { b, toA } = await linked();
    const bannedMs = performance.now();
    toA.ban("a forged vote");
    expect(b.events).toEqual(["connected"]);
    await until(() => b.events.length === 3);
    expect(performance.now() - bannedMs).toBeGreaterThanOrEqual(5000);
  });

  test("stopping ends the links, and a restarted node is linked again", async () => {
    const { a, b, startB } = await linked();
    await b.network.stop();
    expect(b.events).toEqual(["connected", "disconnected"]);
    const restarted = await startB();
    (await until(() => restarted.links[0])).send(Channel.consensus, Uint8Array.of(1));
    await until(() => a.received.length);
    expect(a.events).toEqual(["connected", "disconnected", "connected"]);
  });
});

test("a hub keeps disconnected nodes apart until they are connected again", async () => {
  const hub = createLocalPeerHub();
  const [a, b, c] = await Promise.all(["a", "b", "c"].map((id) => run(hub.network(id))));
  hub.connect("a", "b");
  await until(() => b.links.length);
  hub.disconnect("b", "a");
  hub.connect("a", "c");
  await until(() => c.links.length);
  expect([a.links.map(({ node }) => node.id), b.links]).toEqual([["c"], []]);
  hub.connect("b", "a");
  expect((await until(() => b.links[0])).outbound).toBe(true);
});
