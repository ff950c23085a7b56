import { Txs } from "@quorate/proto/gossip";
import { until } from "@quorate/testkit";
import { Channel, createLocalSite, MAX_PAYLOAD_BYTES, topics } from "@quorate/transport";
import { txKey } from "@quorate/types";
import { expect, test } from "vitest";
import { RecentTxs } from "../src/gossip/recent-txs.ts";
import { Relay } from "../src/gossip/relay.ts";

test("a transaction that is too large for a link is not sent, and the next one is", async () => {
  const { bus } = createLocalSite();
  const sizes = [];
  const link = {
    node: { id: "b".repeat(40), channels: [Channel.txs] },
    congested: () => false,
    send: (_, payload) => sizes.push(Txs.decode(payload).txs[0].length),
  };
  const relay = new Relay(bus, { links: [link] }, new RecentTxs(() => {}), "a".repeat(40), []);
  relay.start([Channel.txs]);
  for (const tx of [new Uint8Array(MAX_PAYLOAD_BYTES), new Uint8Array(3)]) {
    bus.publish(topics.txsAccepted, { txs: [tx], keys: [txKey(tx)], reached: [] });
  }
  await until(() => sizes.includes(3));
  expect(sizes).toEqual([3]);
});
