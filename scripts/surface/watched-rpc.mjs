// Takes the place of `@quorate/rpc` in the reader's bundle, to see each server's routes.
import { startRpcServer as start } from "../../packages/rpc/src/index.ts";

export * from "../../packages/rpc/src/index.ts";

export const rpcServers = [];

export function startRpcServer(options, context) {
  rpcServers.push(options);
  return start(options, context);
}
