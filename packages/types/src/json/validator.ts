import {
  addressOf,
  equalBytes,
  type KeyType,
  type PublicKey,
  toBase64,
  toHex,
} from "@quorate/crypto";
import * as z from "zod";
import { check } from "../invalid-data.ts";
import { publicKeyFromProto } from "../public-key.ts";
import { MAX_TOTAL_POWER, type Validator } from "../validator-set.ts";
import { base64, checked, expecting, hex, int64, object, orElse, quotedInteger } from "./fields.ts";

export interface PublicKeyJson {
  type: string;
  value: string;
}

export interface ValidatorJson {
  address: string;
  pub_key: PublicKeyJson;
  voting_power: string;
  proposer_priority: string;
}

const PUBLIC_KEY_NAMES: Readonly<Record<KeyType, string>> = {
  ed25519: "tendermint/PubKeyEd25519",
  secp256k1: "tendermint/PubKeySecp256k1",
};

export function publicKeyToJson(key: PublicKey): PublicKeyJson {
  return { type: PUBLIC_KEY_NAMES[key.type], value: toBase64(key.bytes) };
}

export function validatorToJson(validator: Validator): ValidatorJson {
  return {
    address: toHex(validator.address),
    pub_key: publicKeyToJson(validator.publicKey),
    voting_power: String(validator.power),
    proposer_priority: String(validator.priority),
  };
}

export function keyTypeSchema(names: Readonly<Record<KeyType, string>>): z.ZodType<KeyType> {
  return z
    .literal([names.ed25519, names.secp256k1], expecting(`${names.ed25519} or ${names.secp256k1}`))
    .transform((name) => (name === names.ed25519 ? "ed25519" : "secp256k1"));
}

export const publicKeySchema: z.ZodType<PublicKey> = object({
  type: keyTypeSchema(PUBLIC_KEY_NAMES),
  value: base64,
}).transform(checked(({ type, value }) => publicKeyFromProto({ sum: { $case: type, value } })));

/** The key's address. One that the JSON states beside the key must be the same. */
export function checkedAddress(key: PublicKey, stated: Uint8Array): Uint8Array {
  const address = addressOf(key);
  check(
    stated.length === 0 || equalBytes(stated, address),
    `address does not belong to the key, expected ${toHex(address)}`,
  );
  return address;
}

export const validatorSchema: z.ZodType<Validator> = object(
  {
    address: hex,
    pub_key: publicKeySchema,
    voting_power: quotedInteger(0n, MAX_TOTAL_POWER),
    proposer_priority: orElse(int64, 0n),
  },
  ["name"],
).transform(
  checked((json) => ({
    address: checkedAddress(json.pub_key, json.address),
    publicKey: json.pub_key,
    power: json.voting_power,
    priority: json.proposer_priority,
  })),
);
