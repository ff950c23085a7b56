import { setImmediate as nextTurn } from "node:timers/promises";
import { explorerPages } from "@quorate/explorer";
import { ChainDefinition } from "@quorate/proto/chain";
import {
  openApiPages,
  type Routes,
  type RpcServer,
  type RpcServerOptions,
  startRpcServer,
} from "@quorate/rpc";
import type { RpcConfig, RunningService, ServiceContext } from "@quorate/runtime";
import type { Site } from "@quorate/transport";
import { startEvents } from "./parts/events.ts";
import type { Part } from "./parts/part.ts";
import { startReads } from "./parts/reads.ts";
import { startSearch } from "./parts/search.ts";
import { startTransactions } from "./parts/transactions.ts";
import { ReplicaWatch } from "./replica-watch.ts";
import { SUMMARIES } from "./summaries.ts";

function serverOptions(parts: readonly Part[], rpc: RpcConfig): RpcServerOptions {
  const all = (kind: "routes" | "socketRoutes"): Routes =>
    Object.fromEntries(parts.flatMap((part) => Object.entries(part[kind] ?? {})));
  const routes = all("routes");
  return {
    address: rpc.laddr,
    routes,
    socketRoutes: all("socketRoutes"),
    pages: new Map([...openApiPages(routes, SUMMARIES), ...(rpc.explorer ? explorerPages : [])]),
    limits: rpc,
    cors: rpc,
    tls: rpc.tls,
  };
}

/** Serves CometBFT's JSON-RPC from the site's replica and mempool, which need not be up yet. */
export async function startGateway(context: ServiceContext, site: Site): Promise<RunningService> {
  const { rpc } = context.config;
  const parts: Part[] = [];
  const watch = new ReplicaWatch(site.connect(ChainDefinition), context.clock);
  let server: RpcServer | undefined;
  async function stop(): Promise<void> {
    for (const part of parts) part.dismiss?.();
    // Lets the waiting clients be told why, before their connections close.
    await nextTurn();
    watch.stop();
    await server?.stop();
    await Promise.all(parts.map((part) => part.stop?.()));
  }

  try {
    const surroundings = { context, site, watch, address: () => server?.address ?? rpc.laddr };
    const search = await startSearch(surroundings);
    // One at a time, so that a failure stops those that have started.
    parts.push(search);
    parts.push(startTransactions(surroundings, search.findTx));
    parts.push(await startReads(surroundings));
    parts.push(startEvents(surroundings));
    server = await startRpcServer(serverOptions(parts, rpc), context);
  } catch (error) {
    await stop();
    throw error;
  }
  context.logger.info({ url: server.url }, "serving JSON-RPC");
  return {
    readiness: () =>
      parts.flatMap((part) => part.readiness?.() ?? []).find(({ ready }) => !ready) ?? {
        ready: true,
      },
    stop,
  };
}
