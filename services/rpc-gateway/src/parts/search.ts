import { Indexer } from "@quorate/chain-index";
import { ChainDefinition } from "@quorate/proto/chain";
import { blockSearchRoutes } from "../search/block-routes.ts";
import { Finder } from "../search/finder.ts";
import { TxReader } from "../search/tx-reader.ts";
import { txSearchRoutes } from "../search/tx-routes.ts";
import type { Part, Surroundings } from "./part.ts";

export async function startSearch({ context, site }: Surroundings): Promise<Part> {
  const chain = site.connect(ChainDefinition);
  const indexer = await Indexer.start(context, site);
  const finder = new Finder(indexer, context);
  const txs = new TxReader(chain, indexer, context.clock);
  return {
    routes: { ...txSearchRoutes(finder, txs), ...blockSearchRoutes(finder, chain) },
    readiness: () => indexer.readiness(),
    dismiss: () => indexer.dismiss(),
    stop() {
      txs.forget();
      return indexer.stop();
    },
  };
}
