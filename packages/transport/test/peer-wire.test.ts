import { once } from "node:events";
import { connect as connectHttp2 } from "node:http2";
import { connect } from "node:net";
import { PassThrough } from "node:stream";
import { createSecureContext } from "node:tls";
import { ChannelCredentials, Client } from "@grpc/grpc-js";
import { generatePrivateKey } from "@quorate/crypto";
import { Frame } from "@quorate/proto/link";
import { ManualClock, testContext, until } from "@quorate/testkit";
import { expect, onTestFinished, test } from "vitest";
import { Channel } from "../src/index.ts";
import { encodeFrame, LINK_PATH } from "../src/p2p/framing.ts";
import { tlsIdentity } from "../src/p2p/identity.ts";
import { Listener, MAX_HANDSHAKES } from "../src/p2p/listener.ts";
import { CHAIN_ID, newIdentity, newNode, startNode } from "./nodes.ts";

const HELLO = {
  protocol: 1,
  chainId: CHAIN_ID,
  moniker: "",
  listenAddress: "",
  channels: [Channel.txs],
  run: 1n,
  recvRate: 0,
  decline: "",
};
const framed = (frame) => Buffer.concat(encodeFrame({ packets: [], ...frame }));
const hello = (changes = {}) => framed({ hello: { ...HELLO, ...changes } });
const packet = (bytes, more = false, channel = Channel.txs) => ({
  channel,
  payload: new Uint8Array(bytes),
  more,
});
const nothing = () => {};

/** A peer that sends whatever it is told to, and nothing else. */
function rawPeer({ address }, identity = tlsIdentity(generatePrivateKey())) {
  const url = `https://127.0.0.1:${address.port}`;
  const session = connectHttp2(url, { ...identity, rejectUnauthorized: false }).on(
    "error",
    nothing,
  );
  onTestFinished(() => session.destroy());
  const open = (path = LINK_PATH) =>
    session.request({ ":method": "POST", ":path": path }).on("error", nothing).resume();
  return { open, closed: new Promise((resolve) => session.on("close", resolve)) };
}

function idleSocket({ address }) {
  const socket = connect(address.port, address.host).on("error", nothing).resume();
  onTestFinished(() => void socket.destroy());
  return socket;
}

test("an ordinary gRPC client can hold a link", async () => {
  const node = await newNode();
  const secure = createSecureContext(tlsIdentity(generatePrivateKey()));
  const client = new Client(
    `localhost:${node.address.port}`,
    ChannelCredentials.createFromSecureContext(secure, { rejectUnauthorized: false }),
    { "grpc.enable_http_proxy": 0 },
  );
  onTestFinished(() => client.close());
  const encode = (frame) => Buffer.from(Frame.encode(frame).finish());
  const call = client.makeBidiStreamRequest(LINK_PATH, encode, Frame.decode).on("error", nothing);
  call.write({ hello: HELLO, packets: [] });
  call.write({ packets: [packet(3)] });
  expect((await once(call, "data"))[0].hello).toMatchObject({ moniker: "alice" });
  expect((await until(() => node.received[0])).payload).toHaveLength(3);
});

const piece = framed({ packets: [packet(131_072, true)] });

test.each([
  [/malformed frame/, [Buffer.of(0, 0, 0, 0, 2, 18, 255)]],
  [/malformed frame/, [hello(), Buffer.of(0, 0, 0, 0, 2, 18, 255)]],
  [/frame of 4294967295 bytes/, [hello(), Buffer.of(0, 255, 255, 255, 255)]],
  [/compressed/, [hello(), Buffer.of(1, 0, 0, 0, 0)]],
  [/did not begin with a hello/, [framed({ packets: [packet(1)] })]],
  [/hello twice/, [hello(), hello()]],
  [/too many packets/, [hello(), framed({ packets: Array(1025).fill(packet(0)) })]],
  [/wrong size/, [hello(), framed({ packets: [packet(1, true)] })]],
  [/more than 8388608 bytes/, [hello(), ...Array(65).fill(piece)]],
])("the link closes, and the node goes on: %s", async (reason, chunks) => {
  const node = await newNode();
  const peer = rawPeer(node);
  peer.open().write(Buffer.concat(chunks));
  await peer.closed;
  await until(() => node.logged(reason));
  expect([node.links, node.received]).toEqual([[], []]);
  await newNode({ persistentPeers: [node.address] });
  await until(() => node.links.length);
});

test("another protocol version, or the node's own key, is refused with the reason", async () => {
  const identity = await newIdentity();
  const node = await startNode(identity);
  for (const [key, protocol, reason] of [
    [generatePrivateKey(), 2, /protocol 2, the listener 1/],
    [identity.nodeKey, 1, /same node key/],
  ]) {
    const stream = rawPeer(node, tlsIdentity(key)).open();
    stream.write(hello({ protocol }));
    const [headers] = await once(stream, "response");
    expect(decodeURIComponent(headers["grpc-message"])).toMatch(reason);
    expect(node.logged(reason, "warn")).toBeDefined();
  }
  expect(node.events).toEqual([]);
});

test("no certificate, TLS 1.2, another path or plain text gets no link", async () => {
  const node = await newNode();
  const old = {
    ...tlsIdentity(generatePrivateKey()),
    minVersion: "TLSv1.2",
    maxVersion: "TLSv1.2",
  };
  for (const [identity, path] of [[{}], [old], [undefined, "/other"]]) {
    const peer = rawPeer(node, identity);
    peer.open(path).write(hello());
    await peer.closed;
  }
  const socket = idleSocket(node);
  socket.write("GET / HTTP/1.1\r\n\r\n");
  await until(() => socket.closed);
  expect(node.events).toEqual([]);
});

test("a connection holds one stream, and ends with it", async () => {
  const node = await newNode();
  const peer = rawPeer(node);
  const first = peer.open();
  first.write(hello());
  await once(first, "response");
  expect(first.session.remoteSettings.maxConcurrentStreams).toBe(1);
  peer.open().write(hello());
  first.close();
  await peer.closed;
  expect(node.events).toEqual(["connected", "disconnected"]);
});

test("packets of unknown or unwanted channels are skipped", async () => {
  const node = await newNode({ channels: [Channel.txs] });
  const packets = [packet(1, false, 0x77), packet(2, false, Channel.consensus), packet(3)];
  rawPeer(node)
    .open()
    .write(Buffer.concat([hello(), framed({ packets })]));
  expect((await until(() => node.received[0])).payload).toHaveLength(3);
});

test("idle sockets are bounded, keep no peer out, and end at the hello's deadline", async () => {
  const clock = new ManualClock();
  const node = await newNode({ clock });
  const sockets = Array.from({ length: MAX_HANDSHAKES + 10 }, () => idleSocket(node));
  await until(() => sockets.filter(({ closed }) => closed).length === 10);
  await newNode({ persistentPeers: [node.address] });
  await until(() => node.links.length);
  await clock.advance(10_000);
  await until(() => sockets.every(({ closed }) => closed));
  expect(node.events).toEqual(["connected"]);
});

test("what a frame holds besides its packets counts against recv_rate", async () => {
  const clock = new ManualClock();
  const node = await newNode({ clock, recvRate: 1000 });
  // Field 15, which no frame has, with 256 KiB.
  const body = Buffer.concat([
    framed({ packets: [packet(1)] }).subarray(5),
    Buffer.of(122, 128, 128, 16),
    Buffer.alloc(262_144),
  ]);
  const prefix = Buffer.alloc(5);
  prefix.writeUInt32BE(body.length, 1);
  const stream = rawPeer(node).open();
  stream.write(Buffer.concat([hello(), ...Array(20).fill(Buffer.concat([prefix, body]))]));
  // The first 4 MiB are free.
  await until(() => node.received.length >= 17);
  expect([node.received.length, node.links[0].wire.stream.isPaused()]).toEqual([17, true]);
});

test("idle sockets from the many hosts of one subnet push out only each other", () => {
  const listener = new Listener({ ...testContext({ clock: new ManualClock() }), hello: HELLO });
  // These stand in for sockets, so nothing is sent to their addresses.
  const accept = (remoteAddress) =>
    listener.accept(Object.assign(new PassThrough(), { remoteAddress }));
  accept("8.8.8.8");
  for (let host = 1; host <= 2 * MAX_HANDSHAKES; host++) accept(`2606:4700::${host}`);
  const hosts = [...listener.handshakes.values()].map(({ host }) => host);
  expect([hosts.length, hosts[0]]).toEqual([MAX_HANDSHAKES, "8.8.8.8"]);
});

test("a silent peer is dropped, and one that only beats is kept", async () => {
  const clock = new ManualClock();
  const node = await newNode({ clock });
  const stream = rawPeer(node).open();
  stream.write(hello());
  await until(() => node.links.length);
  for (let beat = 1; beat <= 10; beat++) {
    await Promise.all([clock.advance(2000), once(stream, "data")]);
    stream.write(framed({ packets: [packet(0)] }));
    await until(() => node.received.length === beat);
  }
  await clock.advance(10_000);
  expect(node.links).toHaveLength(1);
  await clock.advance(2000);
  expect([node.links, node.logged(/silent/)]).toEqual([[], "the peer went silent"]);
});

test("a restarted peer replaces its dead link at once", async () => {
  const node = await newNode({ clock: new ManualClock() });
  const identity = await newIdentity();
  const dead = rawPeer(node, tlsIdentity(identity.nodeKey));
  dead.open().write(hello());
  await until(() => node.links.length);
  await startNode(identity, { persistentPeers: [node.address] });
  await dead.closed;
  expect(node.events).toEqual(["connected", "disconnected", "connected"]);
});

test("a flood is taken a little at a time, so that other work goes on", async () => {
  const node = await newNode();
  let [handled, inThisTurn, mostInOneTurn] = [0, 0, 0];
  node.handlers.received = () => {
    if (inThisTurn++ === 0) setImmediate(() => (inThisTurn = 0));
    mostInOneTurn = Math.max(mostInOneTurn, inThisTurn);
    for (const endMs = performance.now() + 1; performance.now() < endMs; );
    handled++;
  };
  const frame = framed({ packets: Array(100).fill(packet(1000)) });
  const stream = rawPeer(node).open();
  stream.write(hello());
  let taken = 0;
  const flood = () => stream.write(frame, (error) => error || (++taken && flood()));
  flood();
  await until(() => handled >= 500);
  expect(mostInOneTurn).toBeLessThan(10);
  expect((taken - handled / 100) * frame.length).toBeLessThan(4 * 1024 * 1024);
});
