import { systemClock, UserError } from "@quorate/runtime";
import { ManualClock, until } from "@quorate/testkit";
import { expect, test } from "vitest";
import { Channel } from "../src/index.ts";
import { newIdentity, newNode, startDecoy, startNode } from "./nodes.ts";
import { metric } from "./sites.ts";

test("a dialler refuses a node with another id than the one it dialled", async () => {
  const listener = await newNode();
  const dialler = await newNode({ persistentPeers: [{ ...listener.address, id: "a".repeat(40) }] });
  expect(await until(() => dialler.logged(/has the id/, "warn"))).toContain(listener.id);
  expect([dialler.events, listener.events]).toEqual([[], []]);
});

test("nodes of different chains refuse each other, and both say so", async () => {
  const listener = await newNode({ chainId: "one" });
  const dialler = await newNode({ chainId: "two", persistentPeers: [listener.address] });
  for (const node of [listener, dialler]) {
    await until(() => node.logged(/dialler is on chain "two", the listener on "one"/, "warn"));
    expect(node.events).toEqual([]);
  }
});

test("a node does not dial itself", async () => {
  const identity = await newIdentity();
  const node = await startNode(identity, { persistentPeers: [identity.address] });
  expect(node.context.logs).toMatchObject([
    { level: "warn", msg: expect.stringContaining("that is this node") },
  ]);
});

test("a busy port is a plain error that names the address", async () => {
  const identity = await newIdentity();
  await startNode(identity);
  const error = await startNode(identity).catch((error) => error);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toMatch(new RegExp(`127.0.0.1:${identity.address.port}.*in use`));
});

test("a node that only dials finds, by name, a peer that starts later", async () => {
  const later = await newIdentity();
  const persistentPeers = [{ ...later.address, host: "localhost" }];
  const dialler = await newNode({ laddr: undefined, persistentPeers });
  await until(() => dialler.context.logs.some(({ level }) => level === "warn"));
  const listener = await startNode(later);
  expect((await until(() => listener.links[0])).node.listenAddress).toBe("");
});

test("a full node still admits its private and persistent peers", async () => {
  const [hidden, named] = [await newIdentity(), await newIdentity()];
  const full = await newNode({
    maxNumInboundPeers: 1,
    privatePeerIds: [hidden.address.id],
    persistentPeers: [named.address],
  });
  const dialling = { laddr: undefined, persistentPeers: [full.address] };
  const first = await newNode(dialling);
  await until(() => first.links.length);
  const second = await newNode(dialling);
  await until(() => second.logged(/no room/));
  for (const identity of [hidden, named]) await startNode(identity, dialling);
  await until(() => full.links.length === 3);
  expect(second.events).toEqual([]);
  expect(await metric(full.context, "quorate_p2p_peers", { direction: "inbound" })).toBe(3);
});

test("nodes that all dial each other settle on one link for each pair", async () => {
  const identities = await Promise.all([1, 2, 3, 4, 5].map(newIdentity));
  const persistentPeers = identities.map(({ address }) => address);
  const nodes = await Promise.all(identities.map((each) => startNode(each, { persistentPeers })));
  const heardOnOpenLinks = ({ links, received }) =>
    links.length === 4 && links.every((link) => received.some((each) => each.link === link));
  await until(() => {
    for (const { links } of nodes) for (const link of links) link.send(Channel.txs, Buffer.of(1));
    return nodes.every(heardOnOpenLinks);
  });
  const links = nodes.flatMap((node) => node.links);
  expect(links.filter(({ outbound }) => outbound)).toHaveLength(10);
});

test("a banned stranger is refused until its ban ends", async () => {
  const clock = new ManualClock();
  const listener = await newNode({ clock });
  const dialler = await newNode({ persistentPeers: [listener.address] });
  (await until(() => listener.links[0])).ban("a forged vote");
  await clock.advance(9 * 60_000);
  await until(() => dialler.logged(/is banned/));
  expect(listener.logged(/a forged vote/)).toBeDefined();
  await clock.advance(60_000);
  await until(() => listener.links.length);
});

test("persistent_peers_max_dial_period sets how far the pauses between dials grow", async () => {
  const [decoy, clock] = [await startDecoy(), new ManualClock()];
  const pausesMs = [];
  const after = clock.after.bind(clock);
  // Only the pauses pass; the hello's deadline of ten seconds never does.
  clock.after = (delayMs, callback) => {
    if (delayMs === 10_000) return after(delayMs, callback);
    pausesMs.push(delayMs);
    return systemClock.after(0, callback);
  };
  const persistentPeers = [{ id: "a".repeat(40), ...decoy.address }];
  await newNode({ clock, laddr: undefined, persistentPeers, persistentPeersMaxDialPeriodMs: 7000 });
  await until(() => pausesMs.length >= 20);
  expect(pausesMs.slice(11).filter((ms) => ms < 3500 || ms > 7000)).toEqual([]);
});

test("bytes are counted by channel and direction", async () => {
  const listener = await newNode();
  const dialler = await newNode({ persistentPeers: [listener.address] });
  (await until(() => dialler.links[0])).send(Channel.txs, new Uint8Array(300_000));
  await until(() => listener.received.length);
  const bytes = ({ context }, direction) =>
    metric(context, "quorate_p2p_bytes_total", { channel: "txs", direction });
  expect([await bytes(dialler, "sent"), await bytes(listener, "received")]).toEqual([3e5, 3e5]);
  expect(await listener.context.metrics.metrics()).not.toContain(dialler.id);
});
