import { DialDefinition } from "@quorate/proto/dial";
import { testContext, until } from "@quorate/testkit";
import { expect, test } from "vitest";
import { Channel, createLocalSite, createPeerNetwork } from "../src/index.ts";
import { CHAIN_ID, newIdentity, newNode, peersOf, run, startDecoy, startNode } from "./nodes.ts";
import { loopback } from "./sites.ts";

const textOf = ({ id, host, port }) => `${id}@${host}:${port}`;

async function orderedNode(p2p = {}) {
  const { nodeKey, address } = await newIdentity();
  const site = createLocalSite();
  const config = { p2p: { laddr: loopback(address.port), pex: false, ...p2p } };
  const options = { chainId: CHAIN_ID, nodeKey, channels: Object.values(Channel), site };
  const node = await run(createPeerNetwork(options, testContext({ config })));
  const flags = { persistent: false, unconditional: false, private: false };
  const order = (peers: string[], given = {}) =>
    site.connect(DialDefinition).dial({ peers, ...flags, ...given });
  return Object.assign(node, { order });
}

test("a node links to whom it is told, until it stops", async () => {
  const [node, peer] = [await orderedNode(), await newNode({ pex: false })];
  await node.order([textOf(peer.address)]);
  await until(() => peersOf(node).includes(peer.id));
  await node.network.stop();
  await expect(node.order([textOf(peer.address)])).rejects.toMatchObject({ code: "unavailable" });
});

test("a persistent peer is dialled until it is there", async () => {
  const [node, late] = [await orderedNode(), await newIdentity()];
  await node.order([textOf(late.address)], { persistent: true });
  const first = await startNode(late, { pex: false });
  await until(() => first.links.length === 1);
  await first.network.stop();
  const second = await startNode(late, { pex: false });
  await until(() => second.links.length === 1);
});

test("an unconditional peer needs no room", async () => {
  const [node, peer] = [await orderedNode({ maxNumOutboundPeers: 0 }), await newNode()];
  await node.order([textOf(peer.address)], { unconditional: true });
  await until(() => peersOf(node).includes(peer.id));
});

test("a refused order dials nobody", async () => {
  const [node, hiding] = [await orderedNode(), await orderedNode({ laddr: undefined })];
  const decoy = await startDecoy();
  const good = textOf({ id: "ab".repeat(20), ...decoy.address });
  await expect(node.order([good, "nobody"])).rejects.toThrow("expected ID@HOST:PORT");
  await expect(node.order([good], { private: true })).rejects.toThrow("p2p.private_peer_ids");
  await expect(node.order(Array(257).fill(good))).rejects.toThrow("at most 256 peers");
  await expect(hiding.order([good])).rejects.toThrow("without p2p.laddr");
  const peer = await newNode();
  await node.order([textOf(peer.address)]);
  await until(() => node.links.length === 1);
  expect(decoy.calls).toBe(0);
});
