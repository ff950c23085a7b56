import { once } from "node:events";
import { createServer } from "node:net";
import { generatePrivateKey, nodeIdOf } from "@quorate/crypto";
import { freePort, testContext } from "@quorate/testkit";
import { onTestFinished } from "vitest";
import { Channel, createPeerNetwork } from "../src/index.ts";
import { loopback } from "./sites.ts";

export const CHAIN_ID = "test-chain";

/** Starts the network with handlers that write down what they are told. */
export async function run(network) {
  const node = { network, id: network.self.id, links: [], events: [], received: [], drains: 0 };
  const handlers = {
    connected(link) {
      node.links.push(link);
      node.events.push("connected");
    },
    received: (link, channel, payload) => void node.received.push({ link, channel, payload }),
    drained: () => void node.drains++,
    disconnected(link) {
      node.links = node.links.filter((each) => each !== link);
      node.events.push("disconnected");
    },
  };
  onTestFinished(() => network.stop());
  await network.start(handlers);
  return Object.assign(node, { handlers });
}

export async function newIdentity() {
  const nodeKey = generatePrivateKey();
  return { nodeKey, address: { id: nodeIdOf(nodeKey.publicKey), ...loopback(await freePort()) } };
}

export async function startNode({ nodeKey, address }, options = {}) {
  const { chainId = CHAIN_ID, channels = Object.values(Channel), clock, disk, ...p2p } = options;
  const laddr = loopback(address.port);
  const context = testContext({
    config: { moniker: "alice", p2p: { laddr, ...p2p } },
    clock,
    disk,
  });
  const node = await run(createPeerNetwork({ chainId, nodeKey, channels }, context));
  const reasons = (level?) =>
    context.logs.filter((line) => !level || line.level === level).map((line) => line.reason);
  const logged = (pattern, level?) => reasons(level).find((reason) => pattern.test(reason));
  return Object.assign(node, { context, address, logged });
}

/** The ids of the nodes that this one has links to, sorted. */
export const peersOf = ({ links }) => links.map(({ node }) => node.id).sort();
export const idsOf = (nodes) => nodes.map(({ id }) => id).sort();

/** The file as the node last saved it. */
export async function savedBook({ context: { disk, config } }) {
  const bytes = await disk.read(config.p2p.addrBookFile);
  return bytes ? JSON.parse(Buffer.from(bytes).toString()) : { addresses: [], bans: [] };
}

/** A loopback listener that only counts who dials it. */
export async function startDecoy() {
  const server = createServer((socket) => {
    decoy.calls++;
    socket.destroy();
  });
  const decoy = { address: loopback(await freePort()), calls: 0 };
  onTestFinished(() => void server.close());
  await once(server.listen(decoy.address.port, decoy.address.host), "listening");
  return decoy;
}

export async function newNode(options?) {
  return startNode(await newIdentity(), options);
}
