import type { DialDefinition } from "@quorate/proto/dial";
import { param, type Routes, RpcError, route } from "@quorate/rpc";
import type { Client } from "@quorate/transport";
import { fromReplica, QUICK } from "../upstream.ts";

const FLAGS = { persistent: param.boolean, unconditional: param.boolean, private: param.boolean };
const NO_FLAGS = { persistent: false, unconditional: false, private: false };

export function dialRoutes(replica: Client<DialDefinition>): Routes {
  async function order(what: string, peers: string[], flags = {}): Promise<object> {
    if (peers.length === 0) throw new RpcError(`no ${what} provided`);
    await fromReplica(replica.dial({ peers, ...NO_FLAGS, ...flags }, QUICK));
    return { log: `Dialing ${what} in progress. See /net_info for details` };
  }

  return {
    dial_seeds: route({
      params: { seeds: param.texts },
      handle: ({ seeds = [] }) => order("seeds", seeds),
    }),
    dial_peers: route({
      params: { peers: param.texts, ...FLAGS },
      handle: ({ peers = [], ...flags }) => order("peers", peers, flags),
    }),
  };
}
