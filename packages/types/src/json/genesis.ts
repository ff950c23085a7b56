import { addressOf, toHex, utf8 } from "@quorate/crypto";
import type { z } from "zod";
import { MAX_VALIDATORS } from "../commit.ts";
import { checkGenesis, type Genesis, type GenesisValidator, type Recovery } from "../genesis.ts";
import { check } from "../invalid-data.ts";
import { DEFAULT_PARAMS } from "../params.ts";
import { formatTime } from "../time.ts";
import { MAX_TOTAL_POWER } from "../validator-set.ts";
import { parseObjectFile, rawObject } from "./document.ts";
import {
  checked,
  count,
  fromJson,
  hex,
  list,
  object,
  orElse,
  quotedInteger,
  text,
  time,
  uint64,
} from "./fields.ts";
import { paramsSchema, paramsToJson } from "./params.ts";
import { checkedAddress, publicKeySchema, publicKeyToJson } from "./validator.ts";

const genesisValidatorSchema: z.ZodType<GenesisValidator> = object({
  address: hex,
  pub_key: publicKeySchema,
  power: quotedInteger(1n, MAX_TOTAL_POWER),
  name: orElse(text, ""),
}).transform(
  checked(({ address, pub_key: publicKey, power, name }) => {
    checkedAddress(publicKey, address);
    return { publicKey, power, name };
  }),
);

const recoverySchema: z.ZodType<Recovery> = object({
  previous_chain_id: text,
  app_version: uint64,
  removed: list(hex),
}).transform(({ previous_chain_id: previousChainId, app_version: appVersion, removed }) => {
  return { previousChainId, appVersion, removed };
});

const genesisSchema = object(
  {
    genesis_time: time,
    chain_id: text,
    initial_height: orElse(count, 0),
    consensus_params: orElse(paramsSchema, DEFAULT_PARAMS),
    validators: list(genesisValidatorSchema, MAX_VALIDATORS),
    app_hash: hex,
    recovery: recoverySchema.nullish(),
  },
  ["app_state"],
);

/**
 * CometBFT passes `app_state` as it is written, and an application may hash it. So only what saving
 * a file changes is undone: line ends and blank lines. No JSON string can hold either.
 */
function appStateBytes(written: string): Uint8Array {
  return utf8(written.replace(/[\r\n][ \t\r\n]*[\r\n]|\r/g, "\n"));
}

/** Reads `genesis.json`. */
export function parseGenesis(fileText: string): Genesis {
  const { json: members, raw: appState = "null" } = parseObjectFile(fileText, "app_state");
  check(
    !("consensus" in members),
    "consensus: this is the Cosmos SDK's layout, expected consensus_params and validators at the top",
  );
  const json = fromJson(genesisSchema, members, "");
  const genesis: Genesis = {
    chainId: json.chain_id,
    time: json.genesis_time,
    initialHeight: json.initial_height || 1,
    params: json.consensus_params,
    validators: json.validators,
    appHash: json.app_hash,
    appState: appStateBytes(appState === "null" ? "" : appState),
    ...(json.recovery && { recovery: json.recovery }),
  };
  checkGenesis(genesis);
  return genesis;
}

/** Reads a file that holds only `app_state`. */
export function parseAppState(fileText: string): Uint8Array {
  return appStateBytes(rawObject(fileText));
}

function withoutAppState(genesis: Genesis): object {
  const validators = genesis.validators.map(({ publicKey, power, name }) => ({
    address: toHex(addressOf(publicKey)),
    pub_key: publicKeyToJson(publicKey),
    power: String(power),
    name,
  }));
  return {
    genesis_time: formatTime(genesis.time),
    chain_id: genesis.chainId,
    initial_height: String(genesis.initialHeight),
    consensus_params: paramsToJson(genesis.params),
    validators: validators.length > 0 ? validators : undefined,
    app_hash: toHex(genesis.appHash),
    recovery: genesis.recovery && {
      previous_chain_id: genesis.recovery.previousChainId,
      app_version: String(genesis.recovery.appVersion),
      removed: genesis.recovery.removed.map((address) => toHex(address)),
    },
  };
}

/** The value of `genesis` in the RPC's answer: compact, but for `app_state`, which is as written. */
export function genesisToJsonText(genesis: Genesis): string {
  const json = JSON.stringify(withoutAppState(genesis));
  if (genesis.appState.length === 0) return json;
  return `${json.slice(0, -1)},"app_state":${new TextDecoder().decode(genesis.appState)}}`;
}

/** The text of `genesis.json`. */
export function renderGenesis(genesis: Genesis): string {
  const json = JSON.stringify(withoutAppState(genesis), undefined, 2);
  if (genesis.appState.length === 0) return `${json}\n`;
  return `${json.slice(0, -2)},\n  "app_state": ${new TextDecoder().decode(genesis.appState)}\n}\n`;
}
