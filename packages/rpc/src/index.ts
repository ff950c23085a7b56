export { RpcError } from "./errors.ts";
export { openApiPages } from "./openapi/pages.ts";
export type { Page, Pages } from "./pages.ts";
export { param } from "./param.ts";
export {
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
