// CometBFT's "secret connection". Nothing in this folder knows of signers.
import { hkdfSync } from "node:crypto";
import { x25519 } from "@noble/curves/ed25519.js";
import {
  compareBytes,
  equalBytes,
  NO_BYTES,
  type PrivateKey,
  type PublicKey,
  verifySignature,
} from "@quorate/crypto";
import { Authentication, EphemeralKey } from "@quorate/proto/secret-connection";
import {
  check,
  decodeProto,
  InvalidDataError,
  publicKeyFromProto,
  publicKeyToProto,
} from "@quorate/types";
import type { ByteStream } from "./byte-stream.ts";
import { encrypted, type FrameKeys } from "./frames.ts";
import { Transcript } from "./transcript.ts";

const KEY_BYTES = 32;
const KEY_PURPOSE = "TENDERMINT_SECRET_CONNECTION_KEY_AND_CHALLENGE_GEN";

/** The larger of the two messages has about a hundred. */
const MAX_MESSAGE_BYTES = 256;

export interface SecretConnection {
  readonly stream: ByteStream;
  /** The other side holds this key. Whether it is the right one is for the caller to judge. */
  readonly remoteKey: PublicKey;
}

function sharedSecret(ownSecret: Uint8Array, remote: Uint8Array): Uint8Array {
  try {
    return x25519.getSharedSecret(ownSecret, remote);
  } catch {
    throw new InvalidDataError("the ephemeral key is malformed or of low order");
  }
}

async function agree(wire: ByteStream): Promise<{ keys: FrameKeys; challenge: Uint8Array }> {
  const { secretKey, publicKey: own } = x25519.keygen();
  wire.writeDelimited(EphemeralKey.encode({ key: own }).finish());
  const message = await wire.readDelimited(() => MAX_MESSAGE_BYTES);
  const { key: remote } = decodeProto(EphemeralKey, message, "the ephemeral key");
  check(!equalBytes(own, remote), "the ephemeral key is an echo of this side's");
  const secret = sharedSecret(secretKey, remote);
  const isLower = compareBytes(own, remote) < 0;

  const transcript = new Transcript("TENDERMINT_SECRET_CONNECTION_TRANSCRIPT_HASH");
  transcript.appendMessage("EPHEMERAL_LOWER_PUBLIC_KEY", isLower ? own : remote);
  transcript.appendMessage("EPHEMERAL_UPPER_PUBLIC_KEY", isLower ? remote : own);
  transcript.appendMessage("DH_SECRET", secret);

  const derived = new Uint8Array(hkdfSync("sha256", secret, NO_BYTES, KEY_PURPOSE, 2 * KEY_BYTES));
  const [toLower, toUpper] = [derived.subarray(0, KEY_BYTES), derived.subarray(KEY_BYTES)];
  return {
    keys: isLower ? { receive: toLower, send: toUpper } : { receive: toUpper, send: toLower },
    challenge: transcript.challengeBytes("SECRET_CONNECTION_MAC", KEY_BYTES),
  };
}

/** The same for the side that dialled and the side that listened. The caller sets the deadline. */
export async function shakeHands(wire: ByteStream, key: PrivateKey): Promise<SecretConnection> {
  const { keys, challenge } = await agree(wire);
  const stream = encrypted(wire, keys);
  const own = { pubKey: publicKeyToProto(key.publicKey), signature: key.sign(challenge) };
  stream.writeDelimited(Authentication.encode(own).finish());

  const message = await stream.readDelimited(() => MAX_MESSAGE_BYTES);
  const { pubKey, signature } = decodeProto(Authentication, message, "the authentication");
  const remoteKey = publicKeyFromProto(pubKey);
  check(remoteKey.type === "ed25519", `the identity is a ${remoteKey.type} key, expected ed25519`);
  check(verifySignature(remoteKey, challenge, signature), "the identity's signature is invalid");
  return { stream, remoteKey };
}
