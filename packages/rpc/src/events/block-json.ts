// In events CometBFT leaves out empty fields that its routes write.
import { addressOf, toBase64 } from "@quorate/crypto";
import type { ResponseFinalizeBlock, TxResult, ValidatorUpdate } from "@quorate/proto/abci";
import { publicKeyFromProto, validatorToJson } from "@quorate/types";
import { blockResultsJson } from "../abci-json.ts";

type Fields = Readonly<Record<string, unknown>>;

function resultsJson(response: Partial<ResponseFinalizeBlock>): Fields {
  const empty = { events: [], txResults: [], validatorUpdates: [], appHash: new Uint8Array() };
  return { ...blockResultsJson(0, { ...empty, consensusParamUpdates: undefined, ...response }) };
}

/** Null if there are none. */
export function eventsJson(events: TxResult["events"]): unknown {
  return resultsJson({ events }).finalize_block_events;
}

export function finalizeJson(response: ResponseFinalizeBlock): object {
  const json = resultsJson(response);
  return {
    events: json.finalize_block_events ?? undefined,
    tx_results: json.txs_results ?? undefined,
    validator_updates: json.validator_updates ?? [],
    consensus_param_updates: json.consensus_param_updates ?? undefined,
    app_hash: json.app_hash ?? undefined,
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
      gas_wanted: result.gasWanted ? String(result.gasWanted) : undefined,
      gas_used: result.gasUsed ? String(result.gasUsed) : undefined,
      events: eventsJson(result.events) ?? undefined,
      codespace: result.codespace || undefined,
    },
  };
}

export function updateJson({ pubKey, power }: ValidatorUpdate): object {
  const publicKey = publicKeyFromProto(pubKey);
  return validatorToJson({ address: addressOf(publicKey), publicKey, power, priority: 0n });
}
