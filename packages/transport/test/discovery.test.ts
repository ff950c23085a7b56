import { ExchangeMessage } from "@quorate/proto/exchange";
import { ManualClock, until } from "@quorate/testkit";
import { expect, test } from "vitest";
import { idsOf, newIdentity, newNode, peersOf, savedBook, startNode } from "./nodes.ts";
import { metric } from "./sites.ts";

const LOCAL = { addrBookStrict: false };
const newSeed = (options = {}) => newNode({ ...LOCAL, seedMode: true, ...options });
const knowing = (seed, options = {}) => ({ ...LOCAL, seeds: [seed.address], ...options });
const several = (count, options) =>
  Promise.all(Array.from({ length: count }, () => newNode(options)));
const provenIn = async (node) => idsOf((await savedBook(node)).addresses.filter((a) => a.reached));
const outbound = ({ links }) => links.filter((link) => link.outbound);

test("nodes that know only a seed all find each other, and nobody's handlers see the seed", async () => {
  const seed = await newSeed();
  const nodes = await several(4, knowing(seed));
  await until(() => nodes.every(({ links }) => links.length === 3));
  for (const node of nodes) {
    expect(peersOf(node)).toEqual(idsOf(nodes.filter((other) => other !== node)));
    expect(node.received).toEqual([]);
    expect(node.links[0].node.channels).not.toContain(0);
  }
  for (const node of nodes) {
    await node.network.stop();
    expect(idsOf((await savedBook(node)).addresses)).not.toContain(seed.id);
  }
  expect(seed.events).toEqual([]);
});

test("a newcomer waits for no timer, and nor does the next network on its home", async () => {
  const peers = await several(2, LOCAL);
  const seed = await newSeed({ persistentPeers: peers.map(({ address }) => address) });
  await until(() => seed.links.length === 2);
  const [identity, clock] = [await newIdentity(), new ManualClock()];
  const first = await startNode(identity, knowing(seed, { clock }));
  await until(() => clock.advance(0).then(() => first.links.length === 2));
  await Promise.all([first.network.stop(), seed.network.stop()]);
  await clock.advance(0);
  expect(clock.pendingTimers).toBe(0);
  const second = await startNode(identity, knowing(seed, { clock, disk: first.context.disk }));
  await until(() => clock.advance(0).then(() => second.links.length === 2));
  expect([peersOf(second), clock.elapsedMs()]).toEqual([idsOf(peers), 0]);
});

test("a seed that starts late is found, and crawls beyond those who call it", async () => {
  const far = await newNode({ ...LOCAL, maxNumOutboundPeers: 0 });
  const late = await newIdentity();
  const near = await newNode(knowing(late, { persistentPeers: [far.address] }));
  await until(() => near.logged(/ECONNREFUSED/, "warn"));
  const seed = await startNode(late, { ...LOCAL, seedMode: true });
  await until(async () => (await provenIn(seed)).length === 2);
  expect(await provenIn(seed)).toEqual(idsOf([near, far]));
  expect(peersOf(far)).toEqual([near.id]);
});

test("without any seed, peers pass on those who dialled them", async () => {
  const hub = await newNode(LOCAL);
  const nodes = await several(3, { ...LOCAL, persistentPeers: [hub.address] });
  await until(() => nodes.every(({ links }) => links.length === 3));
  expect(peersOf(nodes[0])).toEqual(idsOf([hub, nodes[1], nodes[2]]));
});

test("a persistent peer is not passed on while it is down", async () => {
  const identity = await newIdentity();
  const peer = await startNode(identity, { pex: false });
  const clock = new ManualClock();
  const node = await newNode({ ...LOCAL, persistentPeers: [peer.address], clock });
  await until(() => node.links.length);
  const asker = await newNode({ persistentPeers: [node.address], clock: new ManualClock() });
  const link = await until(() => asker.links[0]);
  const answers = [];
  link.owner.exchanged = (_, payload) => {
    const { $case, value } = ExchangeMessage.decode(payload).sum;
    if ($case === "addresses") answers.push(idsOf(value.addresses).includes(peer.id));
  };
  const eventually = (condition) => until(() => clock.advance(50).then(condition));
  await eventually(() => answers.length === 1);
  await peer.network.stop();
  await eventually(() => node.logged(/ECONNREFUSED/));
  link.sendExchange(REQUEST);
  await eventually(() => answers.length === 2);
  expect(answers).toEqual([true, false]);
});

test("a full node gives addresses in place of a link", async () => {
  const other = await newNode(LOCAL);
  const full = await newNode({
    ...LOCAL,
    maxNumInboundPeers: 0,
    maxNumOutboundPeers: 0,
    persistentPeers: [other.address],
  });
  await until(() => full.links.length);
  const node = await newNode(knowing(full));
  await until(() => node.links.length);
  expect([peersOf(node), peersOf(full)]).toEqual([[other.id], [other.id]]);
});

test("the outbound limit holds, a lost peer is replaced, and named peers come on top", async () => {
  const [named, favoured, ...others] = await several(6, { pex: false });
  const all = [named, favoured, ...others];
  const seed = await newSeed({ persistentPeers: all.map(({ address }) => address) });
  await until(() => seed.links.length === all.length);
  const limits = { maxNumOutboundPeers: 2, unconditionalPeerIds: [favoured.id] };
  const node = await newNode(knowing(seed, { ...limits, persistentPeers: [named.address] }));
  await until(() => outbound(node).length === 4);
  const lost = others.find(({ id }) => peersOf(node).includes(id));
  await lost.network.stop();
  await until(() => node.events.length >= 6);
  expect(peersOf(node)).toEqual(expect.arrayContaining([named.id, favoured.id]));
  expect(node.events).toEqual([...Array(4).fill("connected"), "disconnected", "connected"]);
});

test("an unconditional peer gets into a full node", async () => {
  const identity = await newIdentity();
  const full = await newNode({
    maxNumInboundPeers: 0,
    unconditionalPeerIds: [identity.address.id],
  });
  await startNode(identity, { persistentPeers: [full.address] });
  expect((await until(() => full.links[0])).private).toBe(false);
});

test("external_address is what others learn, by name too", async () => {
  const seed = await newSeed();
  const { nodeKey, address } = await newIdentity();
  // It calls from 127.0.0.1, where it does not listen.
  const there = { host: "127.0.0.2", port: address.port };
  const moved = await startNode(
    { nodeKey, address },
    knowing(seed, { laddr: there, externalAddress: there }),
  );
  const other = await newIdentity();
  const byName = { host: "localhost", port: other.address.port };
  const named = await startNode(other, knowing(seed, { laddr: byName, externalAddress: byName }));
  await until(async () => (await provenIn(seed)).length === 2);
  const { addresses } = await savedBook(seed);
  expect(addresses).toContainEqual(expect.objectContaining({ id: moved.id, ...there }));
  expect(addresses.find(({ id }) => id === named.id).host).toMatch(/^(127\.0\.0\.1|::1)$/);
  expect(named.network.self.listenAddress).toBe(`tcp://localhost:${byName.port}`);
});

test("a strict node keeps local addresses out of its book, and says why it has no peers", async () => {
  const peer = await newNode({ pex: false });
  const seed = await newSeed({ persistentPeers: [peer.address] });
  await until(() => seed.links.length);
  const node = await newNode({ seeds: [seed.address], maxNumInboundPeers: 0 });
  await until(() => node.context.logs.some(({ msg }) => msg.includes("addr_book_strict = false")));
  await node.network.stop();
  expect([(await savedBook(node)).addresses, node.events]).toEqual([[], []]);
});

test.each([true, false])("a ban survives a restart, with pex = %s", async (pex) => {
  const identity = await newIdentity();
  const first = await startNode(identity, { ...LOCAL, pex });
  const offender = await newNode({ ...LOCAL, persistentPeers: [identity.address] });
  (await until(() => first.links[0])).ban("a forged vote");
  await first.network.stop();
  expect(await savedBook(first)).toMatchObject({ addresses: [], bans: [{ id: offender.id }] });
  const second = await startNode(identity, { ...LOCAL, pex, disk: first.context.disk });
  await until(() => second.logged(/is banned/));
  expect(second.events).toEqual([]);
});

const message = ($case, value) => ExchangeMessage.encode({ sum: { $case, value } }).finish();
const REQUEST = message("request", {});
const blanks = (count) =>
  message("addresses", { addresses: Array(count).fill({ id: "", host: "", port: 0 }) });

/** The node has dialled a peer, and asked it for addresses. The peer's timers stand still. */
async function withPuppet() {
  const clock = new ManualClock();
  const puppet = await newNode({ clock: new ManualClock() });
  const node = await newNode({ clock, seeds: [puppet.address] });
  await until(() => node.links.length);
  return { node, clock, link: puppet.links[0] };
}

test.each([
  [/nobody asked for/, [blanks(1), blanks(1)]],
  [/101 addresses/, [blanks(101)]],
  [/a second request/, [REQUEST, REQUEST]],
  [/message of 131072 bytes/, [new Uint8Array(1_000_000)]],
  [/peer exchange: /, [Uint8Array.of(18, 255)]],
])("a peer that breaks the rules of exchange is banned: %s", async (reason, payloads) => {
  const { node, link } = await withPuppet();
  for (const payload of payloads) link.sendExchange(payload);
  expect(await until(() => node.logged(reason))).toMatch(/^banned/);
  expect([node.links, node.received]).toEqual([[], []]);
});

test("a peer that asks again at once only waits for its answer", async () => {
  const { node, clock, link } = await withPuppet();
  const answeredAt = [];
  node.links[0].sendExchange = (payload) => {
    if (ExchangeMessage.decode(payload).sum.$case !== "addresses") return;
    answeredAt.push(clock.elapsedMs());
  };
  const labels = { channel: "exchange", direction: "received" };
  const received = () => metric(node.context, "quorate_p2p_bytes_total", labels);
  for (const count of [1, 2, 3]) {
    link.sendExchange(REQUEST);
    await until(async () => (await received()) === count * REQUEST.length);
    await clock.advance(count === 1 ? 0 : 1000);
  }
  expect([answeredAt, node.events]).toEqual([[0, 1000, 2000], ["connected"]]);
});
