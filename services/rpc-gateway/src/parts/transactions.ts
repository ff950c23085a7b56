import { ChainDefinition } from "@quorate/proto/chain";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { Follower } from "../broadcast/follower.ts";
import { Submitter } from "../broadcast/submitter.ts";
import { type FindInIndex, TxStatuses } from "../broadcast/tx-status.ts";
import { broadcastRoutes } from "../routes/broadcast.ts";
import { mempoolRoutes, unsafeMempoolRoutes } from "../routes/mempool.ts";
import type { Part, Surroundings } from "./part.ts";

export function startTransactions(
  { context: { clock, config }, site, watch }: Surroundings,
  findInIndex: FindInIndex,
): Part {
  const mempool = site.connect(MempoolDefinition);
  const submitter = new Submitter(mempool, watch, clock);
  const chain = site.connect(ChainDefinition);
  const statuses = new TxStatuses(mempool, chain, watch, findInIndex);
  const follower = new Follower(chain, watch, site.bus, clock);
  const timeoutMs = config.rpc.timeoutBroadcastTxCommitMs;
  return {
    routes: {
      ...broadcastRoutes({ submitter, follower, clock, timeoutMs }),
      ...mempoolRoutes(mempool, statuses),
      ...(config.rpc.unsafe && unsafeMempoolRoutes(mempool)),
    },
    dismiss: () => follower.stop(),
    stop: () => submitter.stop(),
  };
}
