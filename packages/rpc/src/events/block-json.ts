// In events CometBFT leaves out empty fields that its routes write.
import { addressOf, toBase64 } from "@quorate/crypto";
import type { ResponseFinalizeBlock, TxResult, ValidatorUpdate } from "@quorate/proto/abci";
import { publicKeyFromProto, validatorToJson } from "@quorate/types";
import {
  blockEventsJson,
  paramUpdatesJson,
  txResultJson,
  unlessEmpty,
  unlessZero,
  validatorUpdateJson,
} from "../abci-json.ts";

export function finalizeJson(response: ResponseFinalizeBlock): object {
  const { consensusParamUpdates: params } = response;
  return {
    events: blockEventsJson(response.events) ?? undefined,
    tx_results: unlessEmpty(response.txResults.map(txResultJson)),
    validator_updates: response.validatorUpdates.map(validatorUpdateJson),
    consensus_param_updates: params && paramUpdatesJson(params),
    app_hash: toBase64(response.appHash) || undefined,
  };
}

export function txJson(height: number, index: number, tx: Uint8Array, result: TxResult): object {
  return {
    height: String(height),
    index: index || undefined,
    tx: toBase64(tx) || undefined,
    result: {
      code: result.code || undefined,
      data: toBase64(result.data) || undefined,
      log: result.log || undefined,
      info: result.info || undefined,
      gas_wanted: unlessZero(result.gasWanted),
      gas_used: unlessZero(result.gasUsed),
      events: blockEventsJson(result.events) ?? undefined,
      codespace: result.codespace || undefined,
    },
  };
}

export function updateJson({ pubKey, power }: ValidatorUpdate): object {
  const publicKey = publicKeyFromProto(pubKey);
  return validatorToJson({ address: addressOf(publicKey), publicKey, power, priority: 0n });
}
