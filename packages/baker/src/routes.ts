import { NO_BYTES, toHex } from "@quorate/crypto";
import { INFO_REQUEST } from "@quorate/replica";
import {
  EMPTY_TX_RESULT,
  infoJson,
  param,
  queryJson,
  type Routes,
  route,
  txResultJson,
} from "@quorate/rpc";
import type { RpcConfig } from "@quorate/runtime";
import { txHash } from "@quorate/types";
import type { Baker } from "./baker.ts";
import { withRefusals } from "./refusals.ts";
import { statusJson } from "./status.ts";

const TX = { tx: param.required(param.base64) };

/** The part of CometBFT's JSON-RPC that says nothing of a block's form. */
export function bakerRoutes(baker: Baker, rpc: RpcConfig): Routes {
  const { application } = baker.app;
  return withRefusals({
    health: route({ weight: "light", handle: () => ({}) }),
    status: route({ handle: () => statusJson(baker, rpc) }),
    abci_info: route({
      handle: async () => ({ response: infoJson(await application.info(INFO_REQUEST)) }),
    }),
    abci_query: route({
      params: { path: param.text, data: param.hex, height: param.integer, prove: param.boolean },
      async handle({ path = "", data = NO_BYTES, height = 0, prove = false }) {
        return { response: queryJson(await application.query({ path, data, height, prove })) };
      },
    }),
    broadcast_tx_sync: route({
      params: TX,
      weight: "light",
      async handle({ tx }) {
        const { code, data, log, codespace } = await baker.submit(tx);
        return { code, data: toHex(data), log, codespace, hash: toHex(txHash(tx)) };
      },
    }),
    broadcast_tx_commit: route({
      params: TX,
      weight: "light",
      async handle({ tx }, caller) {
        const checked = await baker.submit(tx);
        // The pool has just found it in no level, so its receipt is still to come.
        const { height, result } =
          checked.code === 0
            ? await baker.receipts.wait(tx, caller)
            : { height: 0, result: EMPTY_TX_RESULT };
        return {
          check_tx: txResultJson(checked),
          tx_result: txResultJson(result),
          hash: toHex(txHash(tx)),
          height: String(height),
        };
      },
    }),
  });
}
