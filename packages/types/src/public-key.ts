import { PUBLIC_KEY_BYTES, type PublicKey } from "@quorate/crypto";
import type * as pb from "@quorate/proto/crypto";
import { checkLength, required } from "./invalid-data.ts";

export function publicKeyToProto(key: PublicKey): pb.PublicKey {
  return { sum: { $case: key.type, value: key.bytes } };
}

export function publicKeyFromProto(proto: pb.PublicKey | undefined): PublicKey {
  const { $case: type, value: bytes } = required(proto?.sum, "public key");
  checkLength(bytes, PUBLIC_KEY_BYTES[type], `${type} public key`);
  return { type, bytes };
}
