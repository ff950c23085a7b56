import { randomBytes } from "node:crypto";
import { setMaxListeners } from "node:events";
import { nodeIdOf, type PrivateKey } from "@quorate/crypto";
import type { Hello } from "@quorate/proto/link";
import { formatHostPort } from "@quorate/runtime";
import type { TransportContext } from "../context.ts";
import { PROTOCOL_VERSION } from "../link/limits.ts";
import { Roster, type RosterOptions } from "../link/roster.ts";
import type { Channel, NodeDescription, PeerNetwork } from "../peers.ts";
import { createLogThrottle } from "../throttle.ts";
import { keepDialling } from "./dialler.ts";
import { tlsIdentity } from "./identity.ts";
import { Listener } from "./listener.ts";
import { createPeerMetrics, type PeerMetrics } from "./metrics.ts";

export interface PeerNetworkOptions {
  readonly chainId: string;
  readonly nodeKey: PrivateKey;
  /** The channels on which this node wants messages. */
  readonly channels: readonly Channel[];
}

/** This node's links to other nodes, as `config.p2p` describes. It can be started once. */
export function createPeerNetwork(
  { chainId, nodeKey, channels }: PeerNetworkOptions,
  context: TransportContext,
): PeerNetwork {
  const { clock, logger } = context;
  const { moniker, p2p } = context.config;
  const listenAddress = p2p.laddr ? `tcp://${formatHostPort(p2p.laddr)}` : "";
  const claims = { moniker, listenAddress, channels: [...channels] };
  const self = { id: nodeIdOf(nodeKey.publicKey), ...claims };
  const run = randomBytes(8).readBigUInt64BE();
  const hello: Hello = { protocol: PROTOCOL_VERSION, chainId, run, ...claims };
  const identity = tlsIdentity(nodeKey);
  const metrics = createPeerMetrics(context.metrics);
  const stopping = new AbortController();
  // Each persistent peer listens to it.
  setMaxListeners(0, stopping.signal);
  let roster: Roster | undefined;
  let listener: Listener | undefined;
  let listening: Promise<void> | undefined;
  const diallers: Promise<void>[] = [];

  return {
    self,
    async start(handlers) {
      if (roster || stopping.signal.aborted) throw new Error("a peer network starts only once");
      roster = new Roster(rosterOptions(self, metrics, context), handlers, clock);
      const node = { hello, identity, roster, traffic: metrics.traffic, clock, logger };
      listener = new Listener(node);
      listening = p2p.laddr && listener.start(p2p.laddr);
      await listening;
      for (const address of p2p.persistentPeers) {
        if (address.id !== self.id) diallers.push(keepDialling(address, node, stopping.signal));
        else logger.warn({ peer: self.id }, "not dialling a persistent peer that is this node");
      }
    },
    async stop() {
      stopping.abort();
      await roster?.stop();
      await Promise.allSettled([listening]);
      await Promise.all([listener?.stop(), ...diallers]);
    },
  };
}

function rosterOptions(
  self: NodeDescription,
  metrics: PeerMetrics,
  { config: { p2p }, clock, logger }: TransportContext,
): RosterOptions {
  const persistentIds = p2p.persistentPeers.map(({ id }) => id);
  const named = new Set([...persistentIds, ...p2p.privatePeerIds]);
  const mayLog = createLogThrottle(clock);
  const level = (id: string): "info" | "debug" => (named.has(id) || mayLog() ? "info" : "debug");
  return {
    self,
    persistentIds,
    privateIds: p2p.privatePeerIds,
    maxInbound: p2p.maxNumInboundPeers,
    opened(link) {
      metrics.countLink(link, 1);
      const { id, moniker } = link.node;
      logger[level(id)]({ peer: id, moniker, outbound: link.outbound }, "peer connected");
    },
    closed(link, reason) {
      metrics.countLink(link, -1);
      logger[level(link.node.id)]({ peer: link.node.id, reason }, "peer disconnected");
    },
    handlerFailed: (err) => logger.error({ err }, "the handler of a closed link failed"),
  };
}
