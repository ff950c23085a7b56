import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { SIGNATURE_BYTES } from "@quorate/crypto";
import { check } from "./invalid-data.ts";

/** Validators sign a canonical message with its length in front. */
export function lengthPrefixed(message: BinaryWriter): Uint8Array {
  return new BinaryWriter().bytes(message.finish()).finish();
}

export function checkSignatureLength(signature: Uint8Array, name: string): void {
  check(signature.length > 0, `${name} is missing`);
  check(signature.length <= SIGNATURE_BYTES, `${name} is longer than ${SIGNATURE_BYTES} bytes`);
}
