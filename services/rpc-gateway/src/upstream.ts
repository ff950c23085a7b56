import type { ChainDefinition } from "@quorate/proto/chain";
import type { MempoolDefinition } from "@quorate/proto/mempool";
import { RpcError } from "@quorate/rpc";
import { CallError, type CallOptions, type Client } from "@quorate/transport";

export type Chain = Client<ChainDefinition>;
export type Mempool = Client<MempoolDefinition>;
type Service = "replica" | "mempool";

/** For what a healthy service answers in milliseconds. Other calls get the default ten seconds. */
export const QUICK: CallOptions = { deadlineMs: 5000 };

/** The replica lacks the height that was asked for. */
export class NotFound extends RpcError {}

/** Words a failed call for the gateway's client. */
export function explain(service: Service, error: unknown): unknown {
  if (!(error instanceof CallError)) return error;
  switch (error.code) {
    case "not-found":
      return new NotFound(error.message);
    case "unavailable":
      return new RpcError(`the ${service} is unavailable: ${error.message}`);
    case "deadline":
      return new RpcError(`the ${service} did not answer in time: ${error.message}`);
    default:
      return new RpcError(error.message);
  }
}

async function from<Reply>(service: Service, call: Promise<Reply>): Promise<Reply> {
  try {
    return await call;
  } catch (error) {
    throw explain(service, error);
  }
}

export function fromReplica<Reply>(call: Promise<Reply>): Promise<Reply> {
  return from("replica", call);
}

export function fromMempool<Reply>(call: Promise<Reply>): Promise<Reply> {
  return from("mempool", call);
}
