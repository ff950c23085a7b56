import { NO_BYTES, toHex } from "@quorate/crypto";
import { JsonText, param, type Routes, RpcError, route } from "@quorate/rpc";
import type { Finder } from "./finder.ts";
import { pageText, unlessPruned } from "./page.ts";
import type { TxReader } from "./tx-reader.ts";

/** More of a hash than this is not echoed. */
const SHOWN_BYTES = 64;

export function txSearchRoutes(finder: Finder, txs: TxReader): Routes {
  return {
    tx: route({
      params: { hash: param.base64, prove: param.boolean },
      weight: "heavy",
      async handle({ hash = NO_BYTES, prove = false }, caller) {
        finder.requireIndex("tx");
        if (hash.length === 0) throw new RpcError("transaction hash cannot be empty");
        const hit = await finder.byHash("tx", hash, caller);
        const item = hit && (await unlessPruned(txs.read(hit, prove)));
        if (!item) throw new RpcError(`tx (${toHex(hash.subarray(0, SHOWN_BYTES))}) not found`);
        return new JsonText(item.text());
      },
    }),
    tx_search: route({
      params: {
        query: param.text,
        prove: param.boolean,
        page: param.integer,
        per_page: param.integer,
        order_by: param.text,
      },
      weight: "heavy",
      async handle({ prove = false, ...args }, caller) {
        const { total, hits } = await finder.search("tx", args, caller);
        const list = await pageText(hits, caller, (hit) => txs.read(hit, prove));
        return new JsonText(`{"txs":${list},"total_count":"${total}"}`);
      },
    }),
  };
}
