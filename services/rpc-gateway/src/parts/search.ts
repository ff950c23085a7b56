import { Indexer } from "@quorate/chain-index";
import { ChainDefinition } from "@quorate/proto/chain";
import type { FindInIndex } from "../broadcast/tx-status.ts";
import { blockSearchRoutes } from "../search/block-routes.ts";
import { Finder } from "../search/finder.ts";
import { unlessPruned } from "../search/page.ts";
import { TxReader } from "../search/tx-reader.ts";
import { txSearchRoutes } from "../search/tx-routes.ts";
import type { Part, Surroundings } from "./part.ts";

interface SearchPart extends Part {
  readonly findTx: FindInIndex;
}

export async function startSearch({ context, site }: Surroundings): Promise<SearchPart> {
  const chain = site.connect(ChainDefinition);
  const indexer = await Indexer.start(context, site);
  const finder = new Finder(indexer, context);
  const txs = new TxReader(chain, indexer, context.clock);
  return {
    routes: { ...txSearchRoutes(finder, txs), ...blockSearchRoutes(finder, chain) },
    async findTx(hash, caller) {
      if (context.config.txIndex.indexer === "null") return undefined;
      const hit = await finder.byHash("tx", hash, caller);
      const result = hit && (await unlessPruned(txs.resultOf(hit)));
      return result && { height: hit.height, index: hit.index, result };
    },
    readiness: () => indexer.readiness(),
    dismiss: () => indexer.dismiss(),
    stop() {
      txs.forget();
      return indexer.stop();
    },
  };
}
