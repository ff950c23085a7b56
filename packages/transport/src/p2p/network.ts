import { setMaxListeners } from "node:events";
import { nodeIdOf, type PrivateKey } from "@quorate/crypto";
import { DialDefinition } from "@quorate/proto/dial";
import { type Cancel, formatHostPort } from "@quorate/runtime";
import type { Channel, PeerNetwork } from "../peers.ts";
import type { Site } from "../site.ts";
import { tlsIdentity } from "./identity.ts";
import { createPeerMetrics } from "./metrics.ts";
import { type PeerContext, RunningNode } from "./running-node.ts";

export interface PeerNetworkOptions {
  readonly chainId: string;
  readonly nodeKey: PrivateKey;
  /** The channels on which this node wants messages. */
  readonly channels: readonly Channel[];
  /** The site whose services may order dials. Undefined for a tool that is no replica. */
  readonly site: Site | undefined;
}

/** This node's links to other nodes, as `config.p2p` describes. It can be started once. */
export function createPeerNetwork(
  { chainId, nodeKey, channels, site }: PeerNetworkOptions,
  context: PeerContext,
): PeerNetwork {
  const { moniker, p2p } = context.config;
  const address = p2p.laddr && (p2p.externalAddress ?? p2p.laddr);
  const listenAddress = address ? `tcp://${formatHostPort(address)}` : "";
  const self = { id: nodeIdOf(nodeKey.publicKey), moniker, listenAddress, channels: [...channels] };
  const identity = tlsIdentity(nodeKey);
  const persistentIds = p2p.persistentPeers.map(({ id }) => id).filter((id) => id !== self.id);
  const metrics = createPeerMetrics(context.metrics, persistentIds);
  const stopping = new AbortController();
  // Each dial listens to it.
  setMaxListeners(0, stopping.signal);
  let node: RunningNode | undefined;
  let stopServing: Cancel | undefined;
  let starting: Promise<void> | undefined;

  return {
    self,
    async start(handlers) {
      if (node || stopping.signal.aborted) throw new Error("a peer network starts only once");
      const { signal } = stopping;
      node = new RunningNode({ self, chainId, identity, metrics, handlers, signal }, context);
      starting = node.start();
      await starting;
      if (!signal.aborted) stopServing = site?.serve(DialDefinition, node.orders);
    },
    async stop() {
      stopping.abort();
      stopServing?.();
      await node?.roster.stop();
      await Promise.allSettled([starting]);
      await node?.stop();
    },
  };
}
