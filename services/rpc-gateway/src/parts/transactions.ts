import { ChainDefinition } from "@quorate/proto/chain";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { Follower } from "../broadcast/follower.ts";
import { findBySearch } from "../broadcast/indexed-txs.ts";
import { Submitter } from "../broadcast/submitter.ts";
import { TxStatuses } from "../broadcast/tx-status.ts";
import { broadcastRoutes, mempoolRoutes, unsafeMempoolRoutes } from "../routes/mempool.ts";
import type { Part, Surroundings } from "./part.ts";

export function startTransactions(
  { context: { clock, config }, site, watch }: Surroundings,
  search: Part,
): Part {
  const mempool = site.connect(MempoolDefinition);
  const submitter = new Submitter(mempool, watch, clock);
  const chain = site.connect(ChainDefinition);
  const find =
    config.txIndex.indexer === "null" ? async () => undefined : findBySearch(search.routes);
  const statuses = new TxStatuses(mempool, chain, watch, find);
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
