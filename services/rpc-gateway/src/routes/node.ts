import { NodeInfo, type StatusReply } from "@quorate/proto/chain";
import type { BlockMeta } from "@quorate/proto/types";
import {
  type NodeFacts,
  nodeInfoJson,
  type Routes,
  route,
  type StatusFacts,
  statusResult,
} from "@quorate/rpc";
import { blockMetaFromProto, formatTime, publicKeyFromProto, ZERO_TIME } from "@quorate/types";
import type { ReplicaWatch } from "../replica-watch.ts";
import { type Chain, fromReplica, QUICK } from "../upstream.ts";

const NO_NODE = NodeInfo.decode(new Uint8Array());

// Peer links keep none of these figures, but typed clients refuse a peer that lacks them.
const UNMEASURED_FLOW = {
  Start: formatTime(ZERO_TIME),
  Bytes: "0",
  Samples: "0",
  InstRate: "0",
  CurRate: "0",
  AvgRate: "0",
  PeakRate: "0",
  BytesRem: "0",
  Duration: "0",
  Idle: "0",
  TimeRem: "0",
  Progress: 0,
  Active: false,
};
const UNMEASURED_CONNECTION = {
  Duration: "0",
  SendMonitor: UNMEASURED_FLOW,
  RecvMonitor: UNMEASURED_FLOW,
  Channels: [],
};

type GatewayFacts = Pick<NodeFacts, "rpcAddress" | "indexesTxs">;

function nodeFacts(
  node: NodeInfo | undefined,
  status: StatusReply,
  gateway: GatewayFacts,
): NodeFacts {
  return {
    ...(node ?? NO_NODE),
    chainId: status.chainId,
    appVersion: status.appVersion,
    ...gateway,
  };
}

function knownBlock(meta: BlockMeta | undefined): StatusFacts["latest"] {
  if (!meta) return undefined;
  const { blockId, header } = blockMetaFromProto(meta);
  return { hash: blockId.hash, header };
}

async function status(chain: Chain, watch: ReplicaWatch, gateway: GatewayFacts): Promise<object> {
  const reply = await fromReplica(chain.status({}, QUICK));
  const { validatorKey: key, validatorPower: power, forkHeight } = reply;
  if (forkHeight) watch.hearOfFork(forkHeight);
  return statusResult({
    node: nodeFacts(reply.node, reply, gateway),
    earliest: knownBlock(reply.earliest),
    latest: knownBlock(reply.latest),
    catchingUp: reply.catchingUp,
    forkHeight,
    validator: key && { key: publicKeyFromProto(key), power },
  });
}

async function netInfo(chain: Chain): Promise<object> {
  const [own, { peers }] = await fromReplica(
    Promise.all([chain.status({}, QUICK), chain.peers({}, QUICK)]),
  );
  const listenAddress = own.node?.listenAddress;
  return {
    listening: Boolean(listenAddress),
    listeners: listenAddress ? [`Listener(@${listenAddress})`] : [],
    n_peers: String(peers.length),
    peers: peers.map((peer) => ({
      node_info: nodeInfoJson(nodeFacts(peer.node, own, { rpcAddress: "" })),
      is_outbound: peer.outbound,
      connection_status: UNMEASURED_CONNECTION,
      remote_ip: peer.remoteHost,
    })),
  };
}

export function nodeRoutes(chain: Chain, watch: ReplicaWatch, gateway: () => GatewayFacts): Routes {
  return {
    health: route({ handle: () => ({}) }),
    status: route({ handle: () => status(chain, watch, gateway()) }),
    net_info: route({ handle: () => netInfo(chain) }),
  };
}
