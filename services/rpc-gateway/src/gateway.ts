import { setImmediate as nextTurn } from "node:timers/promises";
import { ChainDefinition } from "@quorate/proto/chain";
import { MempoolDefinition } from "@quorate/proto/mempool";
import { startRpcServer } from "@quorate/rpc";
import {
  formatHostPort,
  type RunningService,
  readGenesis,
  type ServiceContext,
} from "@quorate/runtime";
import type { Site } from "@quorate/transport";
import { Follower } from "./broadcast/follower.ts";
import { Submitter } from "./broadcast/submitter.ts";
import { watchReadiness } from "./readiness.ts";
import { applicationRoutes } from "./routes/application.ts";
import { blockRoutes } from "./routes/blocks.ts";
import { genesisRoutes } from "./routes/genesis.ts";
import { mempoolRoutes } from "./routes/mempool.ts";
import { nodeRoutes } from "./routes/node.ts";

/** Serves CometBFT's JSON-RPC from the site's replica and mempool, which need not be up yet. */
export async function startGateway(context: ServiceContext, site: Site): Promise<RunningService> {
  const { clock, logger } = context;
  const { rpc } = context.config;
  const genesis = genesisRoutes(await readGenesis(context));
  const chain = site.connect(ChainDefinition);
  const mempool = site.connect(MempoolDefinition);
  const submitter = new Submitter(mempool, clock);
  const follower = new Follower(chain, site.bus, clock);
  const timeoutMs = rpc.timeoutBroadcastTxCommitMs;
  let address = rpc.laddr;
  const routes = {
    ...nodeRoutes(chain, () => `tcp://${formatHostPort(address)}`),
    ...genesis,
    ...blockRoutes(chain),
    ...applicationRoutes(chain),
    ...mempoolRoutes(mempool, { submitter, follower, clock, timeoutMs }),
  };

  const server = await startRpcServer({ address, routes, limits: rpc }, context).catch((error) => {
    follower.stop();
    throw error;
  });
  address = server.address;
  logger.info({ url: server.url }, "serving JSON-RPC");
  const readiness = watchReadiness(chain, clock);

  return {
    readiness: readiness.current,
    async stop() {
      readiness.stop();
      follower.stop();
      // Lets the waiting clients be told why, before their connections close.
      await nextTurn();
      await server.stop();
      submitter.stop();
    },
  };
}
