import {
  addressOf,
  concatBytes,
  equalBytes,
  type KeyType,
  type PrivateKey,
  type PublicKey,
  privateKeyFrom,
  toBase64,
  toHex,
} from "@quorate/crypto";
import { check, checkLength, InvalidDataError } from "../invalid-data.ts";
import { parseObjectFile } from "./document.ts";
import { base64, fromJson, hex, object } from "./fields.ts";
import { keyTypeSchema, publicKeySchema, publicKeyToJson } from "./validator.ts";

const PRIVATE_KEY_NAMES: Readonly<Record<KeyType, string>> = {
  ed25519: "tendermint/PrivKeyEd25519",
  secp256k1: "tendermint/PrivKeySecp256k1",
};

const SECRET_BYTES = 32;

const keyFileSchema = object({
  priv_key: object({ type: keyTypeSchema(PRIVATE_KEY_NAMES), value: base64 }),
  pub_key: publicKeySchema.nullish(),
  address: hex,
});

/** An Ed25519 key is stored as its seed followed by its public key. */
function storedBytes({ secret, publicKey }: PrivateKey): Uint8Array {
  return publicKey.type === "ed25519" ? concatBytes([secret, publicKey.bytes]) : secret;
}

function keyFromStored(type: KeyType, stored: Uint8Array): PrivateKey {
  checkLength(stored, type === "ed25519" ? 2 * SECRET_BYTES : SECRET_BYTES, "priv_key.value");
  try {
    return privateKeyFrom(type, stored.slice(0, SECRET_BYTES));
  } catch {
    // The library's error is dropped, since it could show the secret.
    throw new InvalidDataError(`priv_key.value: expected a valid ${type} secret`);
  }
}

/** Reads `node_key.json` or `priv_validator_key.json`. No error quotes anything from the file. */
export function parseKeyFile(fileText: string): PrivateKey {
  const json = fromJson(keyFileSchema, parseObjectFile(fileText).json, "");
  const key = keyFromStored(json.priv_key.type, json.priv_key.value);
  const { publicKey } = key;
  const address = addressOf(publicKey);
  check(
    equalBytes(json.priv_key.value, storedBytes(key)),
    "priv_key.value: the key is damaged, expected a seed followed by its own public key",
  );
  // Keys of different types differ in length.
  check(
    !json.pub_key || equalBytes(json.pub_key.bytes, publicKey.bytes),
    `pub_key: does not belong to priv_key, expected ${toBase64(publicKey.bytes)}`,
  );
  check(
    json.address.length === 0 || equalBytes(json.address, address),
    `address: does not belong to priv_key, expected ${toHex(address)}`,
  );
  return key;
}

/** Reads what `show-validator` prints, with or without `--json`. */
export function parsePublicKeyFile(fileText: string): PublicKey {
  const { json } = parseObjectFile(fileText);
  check(
    !("priv_key" in json),
    "this is a private key, which must not be shared; expected what `quorate show-validator` prints",
  );
  return fromJson(publicKeySchema, json.pubKey ?? json.pub_key ?? json, "");
}

function privateKeyToJson(key: PrivateKey): object {
  return { type: PRIVATE_KEY_NAMES[key.publicKey.type], value: toBase64(storedBytes(key)) };
}

/** The text of `priv_validator_key.json`. */
export function renderValidatorKey(key: PrivateKey): string {
  const json = {
    address: toHex(addressOf(key.publicKey)),
    pub_key: publicKeyToJson(key.publicKey),
    priv_key: privateKeyToJson(key),
  };
  return `${JSON.stringify(json, undefined, 2)}\n`;
}

/** The text of `node_key.json`. */
export function renderNodeKey(key: PrivateKey): string {
  return `${JSON.stringify({ priv_key: privateKeyToJson(key) })}\n`;
}
