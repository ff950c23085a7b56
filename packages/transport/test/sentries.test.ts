import dns from "node:dns";
import { ManualClock, until } from "@quorate/testkit";
import { expect, onTestFinished, test, vi } from "vitest";
import { idsOf, newIdentity, newNode, peersOf, savedBook, startDecoy, startNode } from "./nodes.ts";
import { metric } from "./sites.ts";

const LOCAL = { addrBookStrict: false };

test("a validator redials restarted sentries for ever, where it was told and nowhere else", async () => {
  const [decoy, clock] = [await startDecoy(), new ManualClock()];
  const identities = [await newIdentity(), await newIdentity()];
  const hidden = await newIdentity();
  const claims = { ...LOCAL, externalAddress: decoy.address, privatePeerIds: [hidden.address.id] };
  const startSentries = () => Promise.all(identities.map((each) => startNode(each, claims)));
  const sentries = await startSentries();

  // Every other way to learn of an address points at the decoy too.
  const elsewhere = { id: "d".repeat(40), ...decoy.address };
  const { disk } = (await newNode({ laddr: undefined })).context;
  const book = { format_version: 1, chain_id: "test-chain", addresses: [elsewhere] };
  await disk.replace("config/addrbook.json", Buffer.from(JSON.stringify(book)));
  const persistentPeers = identities.map(({ address }) => address);
  const tempting = { ...LOCAL, pex: true, seeds: [elsewhere], disk, clock };
  const validator = await startNode(hidden, { ...tempting, laddr: undefined, persistentPeers });
  await until(() => validator.links.length === 2);
  expect(sentries.map(({ links }) => links[0].exchanges)).toEqual([false, false]);

  await Promise.all(sentries.map(({ network }) => network.stop()));
  await until(() => validator.links.length === 0);
  await clock.advance(5 * 60_000);
  await startSentries();
  await until(() => clock.advance(100).then(() => validator.links.length === 2));
  expect([peersOf(validator), decoy.calls]).toEqual([idsOf(sentries), 0]);
  expect(await validator.context.metrics.metrics()).not.toContain('channel="exchange"');
  expect(await savedBook(validator)).toEqual(book);
});

test("a node that exchanges addresses also dials a persistent peer only where it was told", async () => {
  const [decoy, clock, identity] = [await startDecoy(), new ManualClock(), await newIdentity()];
  const peer = await startNode(identity, { pex: false });
  const { disk } = peer.context;
  const addresses = [{ id: peer.id, ...decoy.address }];
  const book = { format_version: 1, chain_id: "test-chain", addresses };
  await peer.network.stop();
  await disk.replace("config/addrbook.json", Buffer.from(JSON.stringify(book)));
  const node = await newNode({ ...LOCAL, persistentPeers: [peer.address], disk, clock });
  await until(() => node.logged(/ECONNREFUSED/));
  await clock.advance(10_000);
  await startNode(identity, { externalAddress: decoy.address });
  await until(() => clock.advance(100).then(() => node.links.length));
  expect(decoy.calls).toBe(0);
});

test("a private peer is never passed on, even when another peer names it", async () => {
  const validator = await newNode({ pex: false });
  const open = await newNode({ pex: false });
  const persistentPeers = [validator.address, open.address];
  const gossip = await newNode({ ...LOCAL, persistentPeers, maxNumOutboundPeers: 0 });
  await until(() => gossip.links.length === 2);
  const sentry = await newNode({
    ...LOCAL,
    persistentPeers: [validator.address, gossip.address],
    privatePeerIds: [validator.id],
  });
  // `open` came in the same answer as the validator.
  await until(() => sentry.links.length === 3);
  await gossip.network.stop();

  const asker = await newNode({ ...LOCAL, seeds: [sentry.address] });
  await until(() => peersOf(asker).includes(open.id));
  for (const node of [asker, sentry]) {
    await node.network.stop();
    const known = idsOf((await savedBook(node)).addresses);
    expect([known.includes(open.id), known.includes(validator.id)]).toEqual([true, false]);
  }
});

test("a persistent and private peer dials into a full sentry, and stays out of its book", async () => {
  const identity = await newIdentity();
  const sentry = await newNode({
    ...LOCAL,
    clock: new ManualClock(),
    maxNumInboundPeers: 1,
    persistentPeers: [identity.address],
    privatePeerIds: [identity.address.id],
  });
  await until(() => sentry.logged(/ECONNREFUSED/));
  const stranger = await newNode({ persistentPeers: [sentry.address] });
  await until(() => sentry.links.length);
  await startNode(identity, { persistentPeers: [sentry.address] });
  await until(() => sentry.links.length === 2);
  expect(await metric(sentry.context, "quorate_p2p_peers", { direction: "inbound" })).toBe(2);
  await sentry.network.stop();
  expect(idsOf((await savedBook(sentry)).addresses)).toEqual([stranger.id]);
});

test("two nodes behind one address both connect", async () => {
  const sentry = await newNode();
  for (const _ of [1, 2]) await newNode({ laddr: undefined, persistentPeers: [sentry.address] });
  await until(() => sentry.links.length === 2);
  expect(sentry.links.map(({ remoteHost }) => remoteHost)).toEqual(["127.0.0.1", "127.0.0.1"]);
});

test.each(["persistentPeers", "seeds"])(
  "a name in %s that does not resolve at first, and later moves, is resolved at each dial",
  async (key) => {
    let host: string | undefined;
    const { lookup } = dns;
    const resolver = vi.spyOn(dns, "lookup").mockImplementation((name, options, done) => {
      if (name !== "localhost") return lookup(name, options, done);
      return host ? lookup(host, options, done) : setImmediate(done, new Error("ENOTFOUND"));
    });
    onTestFinished(() => resolver.mockRestore());
    const identity = await newIdentity();
    const node = await newNode({ [key]: [{ ...identity.address, host: "localhost" }] });
    await until(() => node.logged(/ENOTFOUND/, "warn"));
    for (const next of ["127.0.0.1", "127.0.0.2"]) {
      const peer = await startNode(identity, { laddr: { ...identity.address, host: next } });
      host = next;
      await until(() => node.links[0]?.remoteHost === next);
      await peer.network.stop();
    }
    expect(node.events.slice(0, 3)).toEqual(["connected", "disconnected", "connected"]);
  },
);
