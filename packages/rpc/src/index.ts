export {
  blockResultsJson,
  EMPTY_TX_RESULT,
  infoJson,
  queryJson,
  txResultJson,
} from "./abci-json.ts";
export { RpcError } from "./errors.ts";
export { blockEvents, type EventRun } from "./events/block-events.ts";
export {
  BLOCK_EVENT_NAMES,
  type EventName,
  mayMatch,
  ROUND_EVENT_NAMES,
  SharedEvent,
  valuesOf,
} from "./events/event.ts";
export {
  cancellationText,
  eventHead,
  readQuery,
  type SubscriptionRequest,
  socketOf,
  subscriptionRequest,
} from "./events/subscription.ts";
export { openApiPages } from "./openapi/pages.ts";
export type { Page, Pages } from "./pages.ts";
export { MAX_PER_PAGE, type Paging, pageSize, ranksOf, requirePage } from "./paging.ts";
export { param } from "./param.ts";
export {
  blockchainRange,
  blockResult,
  checkHeight,
  commitResult,
  headerResult,
  type NodeFacts,
  nodeInfoJson,
  type StatusFacts,
  statusResult,
  validatorsResult,
} from "./results.ts";
export { type Caller, type Connection, JsonText, type Route, type Routes, route } from "./route.ts";
export { type RpcServer, type RpcServerOptions, startRpcServer } from "./server.ts";
