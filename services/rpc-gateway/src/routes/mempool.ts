import { toBase64 } from "@quorate/crypto";
import { pageSize, param, type Routes, route, txResultJson } from "@quorate/rpc";
import type { TxStatuses } from "../broadcast/tx-status.ts";
import { fromMempool, type Mempool, QUICK } from "../upstream.ts";

export function mempoolRoutes(mempool: Mempool, statuses: TxStatuses): Routes {
  return {
    tx_status: route({
      params: { hash: param.required(param.base64) },
      weight: "heavy",
      handle: ({ hash }, caller) => statuses.of(hash, caller),
    }),
    check_tx: route({
      params: { tx: param.required(param.base64) },
      handle: async ({ tx }) => txResultJson(await fromMempool(mempool.trial({ tx }))),
    }),
    unconfirmed_txs: route({
      params: { limit: param.integer },
      weight: "heavy",
      async handle(args) {
        const limit = pageSize(args.limit);
        const { txs, count, bytes } = await fromMempool(mempool.list({ limit }, QUICK));
        const sizes = { total: String(count), total_bytes: String(bytes) };
        return { n_txs: String(txs.length), ...sizes, txs: txs.map(toBase64) };
      },
    }),
    num_unconfirmed_txs: route({
      async handle() {
        const { count, bytes } = await fromMempool(mempool.size({}, QUICK));
        const total = String(count);
        return { n_txs: total, total, total_bytes: String(bytes), txs: null };
      },
    }),
  };
}

export function unsafeMempoolRoutes(mempool: Mempool): Routes {
  return { unsafe_flush_mempool: route({ handle: () => fromMempool(mempool.flush({})) }) };
}
