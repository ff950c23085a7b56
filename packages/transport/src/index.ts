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
export { createLocalSite } from "./local/site.ts";
export {
  Channel,
  type NodeDescription,
  type PeerHandlers,
  type PeerLink,
  type PeerNetwork,
} from "./peers.ts";
export type { Site } from "./site.ts";
