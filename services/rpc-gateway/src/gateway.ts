import { setImmediate as nextTurn } from "node:timers/promises";
import { explorerPages } from "@quorate/explorer";
import { ChainDefinition } from "@quorate/proto/chain";
import { openApiPages, type RpcServer, type RpcServerOptions, startRpcServer } from "@quorate/rpc";
import type { RpcConfig, RunningService, ServiceContext } from "@quorate/runtime";
import type { Site } from "@quorate/transport";
import { startEvents } from "./parts/events.ts";
import type { Part, StartPart } from "./parts/part.ts";
import { startReads } from "./parts/reads.ts";
import { startSearch } from "./parts/search.ts";
import { startTransactions } from "./parts/transactions.ts";
import { ReplicaWatch } from "./replica-watch.ts";
import { SUMMARIES } from "./summaries.ts";

const PARTS: readonly StartPart[] = [startReads, startEvents];

const SOCKET_ROUTES = ["subscribe", "unsubscribe", "unsubscribe_all"];

function serverOptions(parts: readonly Part[], rpc: RpcConfig): RpcServerOptions {
  const all = parts.flatMap((part) => Object.entries(part.routes));
  const routes = Object.fromEntries(all.filter(([name]) => !SOCKET_ROUTES.includes(name)));
  return {
    address: rpc.laddr,
    routes,
    socketRoutes: Object.fromEntries(all.filter(([name]) => SOCKET_ROUTES.includes(name))),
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
    parts.push(search, startTransactions(surroundings, search));
    for (const start of PARTS) parts.push(await start(surroundings));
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
