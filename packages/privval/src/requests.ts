// A signature is checked against what was asked, with only the time taken from the answer. That
// proves that the two agree. The answer's other fields are never used: Horcrux leaves them empty.
import { addressOf, NO_BYTES, type PublicKey, verifySignature } from "@quorate/crypto";
import type { RemoteSignerError } from "@quorate/proto/privval";
import type { Timestamp } from "@quorate/proto/types";
import {
  SignerUnavailable,
  type SigningRequest,
  type VoteSignatures,
} from "@quorate/replica/signing";
import {
  check,
  extensionSignBytes,
  type ProposalContent,
  proposalSignBytes,
  proposalToProto,
  publicKeyFromProto,
  required,
  timeFromProto,
  type VoteContent,
  voteSignBytes,
  voteToProto,
} from "@quorate/types";
import type { Body } from "./line.ts";

/** The text reaches the log and the readiness check. */
const MOST_ERROR_CHARACTERS = 300;

export interface Request extends SigningRequest {
  readonly body: Body;
  /** The extension's sign bytes, if there is one. */
  readonly extensionBytes: Uint8Array | undefined;
  /** Throws `SignerUnavailable` on a refusal, and `InvalidDataError` on a wrong answer. */
  read(answer: Body): VoteSignatures;
}

function throwRefusal(error: RemoteSignerError | undefined, what: string): void {
  if (!error) return;
  const text = JSON.stringify(error.description.slice(0, MOST_ERROR_CHARACTERS));
  throw new SignerUnavailable(`the signer refused ${what}: ${text}`);
}

function verified(
  key: PublicKey,
  signBytesAt: SigningRequest["signBytesAt"],
  signed: { timestamp: Timestamp | undefined; signature: Uint8Array },
): VoteSignatures {
  const timestamp = timeFromProto(signed.timestamp);
  check(
    verifySignature(key, signBytesAt(timestamp), signed.signature),
    "the signature is not for what was asked, or is for another key or chain id",
  );
  return { timestamp, signature: signed.signature.slice(), extensionSignature: NO_BYTES };
}

export function readPublicKey(chainId: string, answer: Body): PublicKey {
  check(answer.$case === "pubKeyResponse", `expected a public key, got ${answer.$case}`);
  throwRefusal(answer.value.error, "to name its key");
  check(answer.value.pubKey?.sum !== undefined, `the signer has no key for ${chainId}`);
  return publicKeyFromProto(answer.value.pubKey);
}

export function proposalRequest(chainId: string, key: PublicKey, asked: ProposalContent): Request {
  const proposal = proposalToProto({ ...asked, signature: NO_BYTES });
  const signBytesAt = (timestamp: bigint): Uint8Array =>
    proposalSignBytes(chainId, { ...asked, timestamp });
  return {
    ...asked,
    step: "propose",
    signBytesAt,
    extensionBytes: undefined,
    body: { $case: "signProposalRequest", value: { chainId, proposal } },
    read(answer) {
      check(answer.$case === "signedProposalResponse", `expected a proposal, got ${answer.$case}`);
      throwRefusal(answer.value.error, "a proposal");
      return verified(key, signBytesAt, required(answer.value.proposal, "the proposal"));
    },
  };
}

export function voteRequest(
  chainId: string,
  key: PublicKey,
  asked: VoteContent,
  extension?: Uint8Array,
): Request {
  const vote = voteToProto({
    ...asked,
    validatorAddress: addressOf(key),
    // No signature covers it.
    validatorIndex: 0,
    signature: NO_BYTES,
    extension: extension ?? NO_BYTES,
    extensionSignature: NO_BYTES,
  });
  const signBytesAt = (timestamp: bigint): Uint8Array =>
    voteSignBytes(chainId, { ...asked, timestamp });
  const extensionBytes = extension && extensionSignBytes(chainId, { ...asked, extension });
  return {
    ...asked,
    step: asked.type,
    signBytesAt,
    extensionBytes,
    body: { $case: "signVoteRequest", value: { chainId, vote } },
    read(answer) {
      check(answer.$case === "signedVoteResponse", `expected a vote, got ${answer.$case}`);
      throwRefusal(answer.value.error, `a ${asked.type}`);
      const signed = required(answer.value.vote, "the vote");
      const signatures = verified(key, signBytesAt, signed);
      // Signers sign an empty extension even where extensions are off. Peers would refuse that vote.
      if (!extensionBytes) return signatures;
      check(
        verifySignature(key, extensionBytes, signed.extensionSignature),
        "the vote extension's signature is missing or invalid; is the signer set to sign extensions?",
      );
      return { ...signatures, extensionSignature: signed.extensionSignature.slice() };
    },
  };
}
