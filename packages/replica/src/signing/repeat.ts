import { equalBytes, type PublicKey, verifySignature } from "@quorate/crypto";
import type { SigningRecord } from "./record.ts";
import {
  comparePositions,
  type LastSigned,
  SigningRefused,
  type VoteSignatures,
} from "./signer.ts";

export interface SigningRequest extends LastSigned {
  readonly timestamp: bigint;
  signBytesAt(timestamp: bigint): Uint8Array;
}

export type Signed = Pick<VoteSignatures, "timestamp" | "signature">;

function describe({ height, round, step }: LastSigned): string {
  return `${step} at height ${height}, round ${round}`;
}

/** Answers a request that is not past the record: with the first signature, or with a refusal. */
export function repeatSigned(key: PublicKey, last: SigningRecord, request: SigningRequest): Signed {
  if (comparePositions(request, last) < 0) {
    throw new SigningRefused(`${describe(request)} is before the last signed, ${describe(last)}`);
  }
  const { timestamp, signature, signBytes } = last;
  if (timestamp === undefined || !equalBytes(request.signBytesAt(timestamp), signBytes)) {
    throw new SigningRefused(`another ${describe(request)} is already signed`);
  }
  // The home may have had another key before.
  if (!verifySignature(key, signBytes, signature)) {
    throw new SigningRefused("the signing record holds another key's signature at this position");
  }
  return { timestamp, signature };
}
