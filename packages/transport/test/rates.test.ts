import { ManualClock, until } from "@quorate/testkit";
import { expect, test } from "vitest";
import { Channel } from "../src/index.ts";
import { newNode } from "./nodes.ts";

const PIECE = new Uint8Array(131_072);
/** Eight pieces a second, with their framing. */
const RATE = 8 * (PIECE.length + 16);

/** Both nodes are on one clock, which only the test moves. */
async function linked(senderOptions, receiverOptions) {
  const clock = new ManualClock();
  const receiver = await newNode({ clock, pex: false, ...receiverOptions });
  const persistentPeers = [receiver.address];
  const sender = await newNode({ clock, pex: false, persistentPeers, ...senderOptions });
  const link = await until(() => sender.links[0]);
  const count = (channel) => receiver.received.filter((each) => each.channel === channel).length;
  const send = (channel, pieces) => {
    for (let piece = 0; piece < pieces; piece++) link.send(channel, PIECE);
  };
  const arrived = (channel, least) => until(() => count(channel) >= least);
  return { clock, sender, receiver, link, count, send, arrived };
}

test.each([
  ["send_rate", { sendRate: RATE }, {}],
  ["the peer's recv_rate", { sendRate: 0 }, { recvRate: RATE }],
])("%s slows bulk data, while votes pass it at once", async (_, ours, theirs) => {
  const { clock, sender, receiver, link, count, send, arrived } = await linked(ours, theirs);
  send(Channel.blockParts, 100);
  expect(link.congested(Channel.blockParts)).toBe(true);
  for (let sent = 1; sent <= 100; sent++) {
    await arrived(Channel.blockParts, sent);
    // Whatever had left before the vote has arrived before it.
    link.send(Channel.consensus, new Uint8Array());
    await arrived(Channel.consensus, sent);
    expect(count(Channel.blockParts)).toBe(sent);
    await clock.advance(125);
  }
  expect([sender.drains, sender.events, receiver.events]).toEqual([
    1,
    ["connected"],
    ["connected"],
  ]);
});

test("the consensus channel runs ahead of the rate only so far", async () => {
  const { clock, count, send, arrived } = await linked({ sendRate: RATE }, {});
  send(Channel.consensus, 40);
  await arrived(Channel.consensus, 9);
  await clock.advance(0);
  expect(count(Channel.consensus)).toBe(9);
  await until(() => clock.advance(125).then(() => count(Channel.consensus) === 40));
  expect(clock.elapsedMs()).toBeGreaterThan(3750);
});

test("a peer that ignores recv_rate is read no faster, and is not dropped as silent", async () => {
  // So slow that one piece is held for longer than a peer may be silent.
  const recvRate = Math.ceil(RATE / 8 / 20);
  const clock = new ManualClock();
  const receiver = await newNode({ clock, recvRate });
  const sender = await newNode({ clock: new ManualClock(), persistentPeers: [receiver.address] });
  const link = await until(() => sender.links[0]);
  link.budget = undefined;
  for (let piece = 0; piece < 200; piece++) link.send(Channel.txs, PIECE);
  // The first 4 MiB are free.
  await until(() => receiver.received.length >= 33);
  for (const expected of [33, 34, 35, 36]) {
    await until(() => receiver.received.length >= expected);
    expect(receiver.received).toHaveLength(expected);
    await clock.advance(20_000);
  }
  expect([receiver.events, link.congested(Channel.txs)]).toEqual([["connected"], true]);
});
