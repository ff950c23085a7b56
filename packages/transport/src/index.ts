export { BATCH_BYTES, type Bus, type Topic, topics } from "./bus.ts";
export {
  CallError,
  type CallErrorCode,
  type CallOptions,
  type Client,
  type Implementation,
  type ServiceDefinition,
  type Stream,
  type StreamHandlers,
} from "./calls.ts";
export { readKnownPeers } from "./discovery/known-peers.ts";
export { MAX_PAYLOAD_BYTES } from "./link/limits.ts";
export { createLocalPeerHub, type LocalPeerHub } from "./local/peer-hub.ts";
export { createLocalSite } from "./local/site.ts";
export { type OpenSite, openSite } from "./open-site.ts";
export { IS_SEED } from "./p2p/hello.ts";
export { createPeerNetwork } from "./p2p/network.ts";
export {
  Channel,
  type NodeDescription,
  type PeerHandlers,
  type PeerLink,
  type PeerNetwork,
} from "./peers.ts";
export type { Site } from "./site.ts";
export { createLogThrottle } from "./throttle.ts";
