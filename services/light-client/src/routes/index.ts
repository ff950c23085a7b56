import { LightClientError } from "@quorate/light";
import { type Routes, RpcError, type RpcServerOptions } from "@quorate/rpc";
import type { Config } from "@quorate/runtime";
import type { EventFeed } from "../event-feed.ts";
import type { VerifiedChain } from "../verified-chain.ts";
import { applicationRoutes } from "./application.ts";
import { blockRoutes } from "./blocks.ts";
import { broadcastRoutes } from "./broadcast.ts";
import { forkRoutes } from "./forks.ts";
import { headerRoutes } from "./headers.ts";
import { subscriptionRoutes } from "./subscriptions.ts";
import { transactionRoutes } from "./transactions.ts";
import { unprovedRoutes } from "./unproved.ts";

/** A provider's fault is the client's to know, and no fault of this service's to log. */
function refusing(routes: Routes): Routes {
  const entries = Object.entries(routes).map(([name, route]): [string, typeof route] => [
    name,
    {
      ...route,
      async handle(args, caller) {
        try {
          return await route.handle(args, caller);
        } catch (error) {
          throw error instanceof LightClientError ? new RpcError(error.message) : error;
        }
      },
    },
  ]);
  return Object.fromEntries(entries);
}

export function proxyRoutes(
  chain: VerifiedChain,
  feed: EventFeed,
  config: Config,
): Pick<RpcServerOptions, "routes" | "socketRoutes"> {
  return {
    routes: refusing({
      ...headerRoutes(chain, config),
      ...blockRoutes(chain),
      ...transactionRoutes(chain),
      ...applicationRoutes(chain, config.light),
      ...broadcastRoutes(chain),
      ...forkRoutes(chain),
      ...unprovedRoutes(chain),
    }),
    socketRoutes: refusing(subscriptionRoutes(feed)),
  };
}
