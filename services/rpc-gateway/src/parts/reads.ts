import { ChainDefinition } from "@quorate/proto/chain";
import { DialDefinition } from "@quorate/proto/dial";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { formatHostPort, readGenesis } from "@quorate/runtime";
import { applicationRoutes } from "../routes/application.ts";
import { blockRoutes } from "../routes/blocks.ts";
import { dialRoutes } from "../routes/dial.ts";
import { evidenceRoutes } from "../routes/evidence.ts";
import { forkRoutes } from "../routes/forks.ts";
import { genesisRoutes } from "../routes/genesis.ts";
import { nodeRoutes } from "../routes/node.ts";
import type { Part, Surroundings } from "./part.ts";

export async function startReads({ context, site, watch, address }: Surroundings): Promise<Part> {
  const chain = site.connect(ChainDefinition);
  const indexesTxs = context.config.txIndex.indexer !== "null";
  const routes = {
    ...nodeRoutes(chain, watch, () => ({
      rpcAddress: `tcp://${formatHostPort(address())}`,
      indexesTxs,
    })),
    ...genesisRoutes(await readGenesis(context)),
    ...blockRoutes(chain),
    ...applicationRoutes(chain),
    ...forkRoutes(chain, watch),
    ...evidenceRoutes(site.connect(EvidencePoolDefinition)),
    ...(context.config.rpc.unsafe && dialRoutes(site.connect(DialDefinition))),
  };
  return { routes, readiness: () => watch.readiness };
}
