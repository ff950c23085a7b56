import { toHex } from "@quorate/crypto";
import type { TxResult } from "@quorate/proto/abci";
import {
  EMPTY_TX_RESULT,
  JsonText,
  param,
  type Route,
  type Routes,
  RpcError,
  route,
} from "@quorate/rpc";
import { broadcastAndWait, type CommitParts } from "../broadcast/commit.ts";
import type { Submitter } from "../broadcast/submitter.ts";
import { hashOf } from "../broadcast/tx-hash.ts";

const params = { tx: param.required(param.base64) };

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
