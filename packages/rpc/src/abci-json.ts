// CometBFT writes some ABCI messages with every field, and others without their empty ones.
import { NO_BYTES, toBase64 } from "@quorate/crypto";
import {
  type Event,
  type ResponseFinalizeBlock,
  type ResponseInfo,
  type ResponseQuery,
  TxResult,
  type ValidatorUpdate,
} from "@quorate/proto/abci";
import type { ConsensusParams } from "@quorate/proto/types";
import { durationFromProto, field } from "@quorate/types";

export const EMPTY_TX_RESULT: TxResult = TxResult.decode(NO_BYTES);

function listOrNull<Item>(items: readonly Item[], toJson: (item: Item) => object): object[] | null {
  return items.length === 0 ? null : items.map(toJson);
}

export function unlessZero(value: number | bigint): string | undefined {
  return value ? String(value) : undefined;
}

export function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length === 0 ? undefined : items;
}

function eventJson({ type, attributes }: Event): { type: string; attributes: object[] } {
  return { type, attributes: attributes.map(({ key, value, index }) => ({ key, value, index })) };
}

export function txResultJson(result: TxResult): object {
  return {
    code: result.code,
    data: field.base64OrNull(result.data),
    log: result.log,
    info: result.info,
    gas_wanted: String(result.gasWanted),
    gas_used: String(result.gasUsed),
    events: result.events.map(eventJson),
    codespace: result.codespace,
  };
}

export function infoJson(info: ResponseInfo): object {
  return {
    data: info.data || undefined,
    version: info.version || undefined,
    app_version: unlessZero(info.appVersion),
    last_block_height: unlessZero(info.lastBlockHeight),
    last_block_app_hash: field.base64OrNull(info.lastBlockAppHash) ?? undefined,
  };
}

export function queryJson(answer: ResponseQuery): object {
  const ops = answer.proofOps?.ops.map(({ type, key, data }) => {
    return { type, key: field.base64OrNull(key), data: field.base64OrNull(data) };
  });
  return {
    code: answer.code,
    log: answer.log,
    info: answer.info,
    index: String(answer.index),
    key: field.base64OrNull(answer.key),
    value: field.base64OrNull(answer.value),
    proofOps: ops ? { ops } : null,
    height: String(answer.height),
    codespace: answer.codespace,
  };
}

function blockEventJson(event: Event): object {
  const { type, attributes } = eventJson(event);
  return { type: type || undefined, attributes: unlessEmpty(attributes) };
}

export function blockEventsJson(events: readonly Event[]): object[] | null {
  return listOrNull(events, blockEventJson);
}

const KEY_TYPE_NAMES = {
  ed25519: "tendermint.crypto.PublicKey_Ed25519",
  secp256k1: "tendermint.crypto.PublicKey_Secp256K1",
};

export function validatorUpdateJson({ pubKey, power }: ValidatorUpdate): object {
  const key = pubKey?.sum;
  const sum = key && {
    type: KEY_TYPE_NAMES[key.$case],
    value: { [key.$case]: toBase64(key.value) },
  };
  return { pub_key: { Sum: sum ?? null }, power: unlessZero(power) };
}

export function paramUpdatesJson({
  block,
  evidence,
  validator,
  version,
  abci,
}: ConsensusParams): object {
  return {
    block: block && { max_bytes: unlessZero(block.maxBytes), max_gas: unlessZero(block.maxGas) },
    evidence: evidence && {
      max_age_num_blocks: unlessZero(evidence.maxAgeNumBlocks),
      max_age_duration: String(durationFromProto(evidence.maxAgeDuration)),
      max_bytes: unlessZero(evidence.maxBytes),
    },
    validator: validator && { pub_key_types: unlessEmpty(validator.pubKeyTypes) },
    version: version && { app: unlessZero(version.app) },
    abci: abci && { vote_extensions_enable_height: unlessZero(abci.voteExtensionsEnableHeight) },
  };
}

export function blockResultsJson(height: number, response: ResponseFinalizeBlock): object {
  const { consensusParamUpdates: params } = response;
  return {
    height: String(height),
    txs_results: listOrNull(response.txResults, txResultJson),
    finalize_block_events: blockEventsJson(response.events),
    validator_updates: listOrNull(response.validatorUpdates, validatorUpdateJson),
    consensus_param_updates: params ? paramUpdatesJson(params) : null,
    app_hash: field.base64OrNull(response.appHash),
  };
}
