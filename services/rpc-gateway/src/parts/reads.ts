import { ChainDefinition } from "@quorate/proto/chain";
import { DialDefinition } from "@quorate/proto/dial";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { formatHostPort, readGenesis } from "@quorate/runtime";
import { watchReadiness } from "../readiness.ts";
import { applicationRoutes } from "../routes/application.ts";
import { blockRoutes } from "../routes/blocks.ts";
import { dialRoutes } from "../routes/dial.ts";
import { evidenceRoutes } from "../routes/evidence.ts";
import { genesisRoutes } from "../routes/genesis.ts";
import { nodeRoutes } from "../routes/node.ts";
import type { Part, Surroundings } from "./part.ts";

export async function startReads({ context, site, address }: Surroundings): Promise<Part> {
  const chain = site.connect(ChainDefinition);
  const indexesTxs = context.config.txIndex.indexer !== "null";
  const routes = {
    ...nodeRoutes(chain, () => ({ rpcAddress: `tcp://${formatHostPort(address())}`, indexesTxs })),
    ...genesisRoutes(await readGenesis(context)),
    ...blockRoutes(chain),
    ...applicationRoutes(chain),
    ...evidenceRoutes(site.connect(EvidencePoolDefinition)),
    ...(context.config.rpc.unsafe && dialRoutes(site.connect(DialDefinition))),
  };
  const readiness = watchReadiness(chain, context.clock);
  return { routes, readiness: readiness.current, stop: readiness.stop };
}
