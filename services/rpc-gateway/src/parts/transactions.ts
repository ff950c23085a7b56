import { ChainDefinition } from "@quorate/proto/chain";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { Follower } from "../broadcast/follower.ts";
import { Submitter } from "../broadcast/submitter.ts";
import { mempoolRoutes } from "../routes/mempool.ts";
import type { Part, Surroundings } from "./part.ts";

export function startTransactions({ context: { clock, config }, site }: Surroundings): Part {
  const mempool = site.connect(MempoolDefinition);
  const submitter = new Submitter(mempool, clock);
  const follower = new Follower(site.connect(ChainDefinition), site.bus, clock);
  const timeoutMs = config.rpc.timeoutBroadcastTxCommitMs;
  return {
    routes: mempoolRoutes(mempool, { submitter, follower, clock, timeoutMs }),
    dismiss: () => follower.stop(),
    stop: () => submitter.stop(),
  };
}
