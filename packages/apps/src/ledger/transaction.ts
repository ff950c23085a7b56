import {
  addressOf,
  concatBytes,
  NO_BYTES,
  type PrivateKey,
  type PublicKey,
  SIGNATURE_BYTES,
  toHex,
} from "@quorate/crypto";
import { Body } from "@quorate/proto/ledger";
import { check, decodeProto, publicKeyFromProto, publicKeyToProto, required } from "@quorate/types";

/** The largest that is needed has about 250 bytes. */
const MAX_TX_BYTES = 512;

export type Action = NonNullable<Body["action"]>;

export interface Terms {
  readonly nonce: bigint;
  readonly fee: bigint;
  readonly action: Action;
}

export interface Transaction extends Terms {
  readonly senderKey: PublicKey;
  readonly sender: string;
  readonly body: Uint8Array;
  readonly signature: Uint8Array;
}

/** The label keeps these signatures from passing for each other, or for a vote by the same key. */
function signBytes(label: string, chainId: string, content: Uint8Array): Uint8Array {
  const head = `quorate/ledger/${label}\n${Buffer.byteLength(chainId)}\n${chainId}`;
  return concatBytes([Buffer.from(head), content]);
}

export function txSignBytes(chainId: string, body: Uint8Array): Uint8Array {
  return signBytes("tx", chainId, body);
}

/** With the nonce, a past owner cannot use its old consent to claim the validator again. */
export function consentSignBytes(chainId: string, owner: string, nonce: bigint): Uint8Array {
  return signBytes("consent", chainId, Buffer.from(`${owner}${nonce}`));
}

export function signTransaction(chainId: string, key: PrivateKey, terms: Terms): Uint8Array {
  const body = Body.encode({ ...terms, sender: publicKeyToProto(key.publicKey) }).finish();
  return concatBytes([body, key.sign(txSignBytes(chainId, body))]);
}

/** The public key is enough for a validator that the sender owns already. */
export function stakeAction(
  validator: PrivateKey | PublicKey,
  amount: bigint,
  { chainId, sender, nonce }: { chainId: string; sender: string; nonce: bigint },
): Action {
  const isPrivate = "sign" in validator;
  const consent = isPrivate ? validator.sign(consentSignBytes(chainId, sender, nonce)) : NO_BYTES;
  const key = publicKeyToProto(isPrivate ? validator.publicKey : validator);
  return { $case: "stake", value: { validator: key, amount, consent } };
}

/** Throws `InvalidDataError`. The signature is not checked. */
export function decodeTransaction(tx: Uint8Array): Transaction {
  check(
    tx.length > SIGNATURE_BYTES && tx.length <= MAX_TX_BYTES,
    `it has ${tx.length} bytes, expected ${SIGNATURE_BYTES + 1} to ${MAX_TX_BYTES}`,
  );
  const body = tx.subarray(0, -SIGNATURE_BYTES);
  const { sender, nonce, fee, action } = decodeProto(Body, body, "its body");
  const senderKey = publicKeyFromProto(sender);
  return {
    senderKey,
    sender: toHex(addressOf(senderKey)),
    nonce,
    fee,
    action: required(action, "its action"),
    body,
    signature: tx.subarray(-SIGNATURE_BYTES),
  };
}
