import { toBase64, toHex } from "@quorate/crypto";
import type { TxResult } from "@quorate/proto/abci";
import {
  EMPTY_TX_RESULT,
  JsonText,
  param,
  type Route,
  type Routes,
  RpcError,
  route,
  txResultJson,
} from "@quorate/rpc";
import { broadcastAndWait, type CommitParts } from "../broadcast/commit.ts";
import type { Submitter } from "../broadcast/submitter.ts";
import { hashOf } from "../broadcast/tx-hash.ts";
import type { TxStatuses } from "../broadcast/tx-status.ts";
import { explain, type Mempool, QUICK } from "../upstream.ts";

const params = { tx: param.required(param.base64) };

const DEFAULT_LIMIT = 30;
const MAX_LIMIT = 100;

function fromMempool<Reply>(call: Promise<Reply>): Promise<Reply> {
  return call.catch((error: unknown) => {
    throw explain("mempool", error);
  });
}

function receipt(tx: Uint8Array, { code, data, log, codespace }: TxResult): object {
  const hash = hashOf(tx);
  if (code === 0 && data.length === 0 && log === "" && codespace === "") {
    return new JsonText(`{"code":0,"data":"","log":"","codespace":"","hash":"${hash}"}`);
  }
  return { code, data: toHex(data), log, codespace, hash };
}

function broadcast(submitter: Submitter, wantsResult: boolean): Route {
  return route({
    params,
    weight: "light",
    async handle({ tx }) {
      const { refusal, result } = await submitter.submit(tx, wantsResult);
      if (refusal !== "") throw new RpcError(refusal);
      return receipt(tx, (wantsResult && result) || EMPTY_TX_RESULT);
    },
  });
}

export function broadcastRoutes(parts: CommitParts): Routes {
  return {
    broadcast_tx_async: broadcast(parts.submitter, false),
    broadcast_tx_sync: broadcast(parts.submitter, true),
    broadcast_tx_commit: route({
      params,
      weight: "light",
      handle: ({ tx }, caller) => broadcastAndWait(tx, caller, parts),
    }),
  };
}

export function mempoolRoutes(mempool: Mempool, statuses: TxStatuses): Routes {
  return {
    tx_status: route({
      params: { hash: param.required(param.base64) },
      weight: "heavy",
      handle: ({ hash }, caller) => statuses.of(hash, caller),
    }),
    check_tx: route({
      params,
      handle: async ({ tx }) => txResultJson(await fromMempool(mempool.trial({ tx }))),
    }),
    unconfirmed_txs: route({
      params: { limit: param.integer },
      weight: "heavy",
      async handle({ limit: asked = 0 }) {
        const limit = asked < 1 ? DEFAULT_LIMIT : Math.min(asked, MAX_LIMIT);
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
