import { copyBytes } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import { BATCH_BYTES } from "@quorate/transport";
import {
  check,
  decodeProto,
  type Evidence,
  evidenceFromProto,
  evidenceListBytes,
  evidenceToProto,
  hasExtension,
} from "@quorate/types";

export function encodeEvidence(evidence: Evidence): Uint8Array {
  return pb.Evidence.encode(evidenceToProto(evidence)).finish();
}

export function decodeEvidence(bytes: Uint8Array): Evidence {
  return evidenceFromProto(decodeProto(pb.Evidence, bytes, "evidence"));
}

/** Reads a stranger's piece, which must be small enough to be passed on. */
export function readBounded(piece: pb.Evidence): Evidence {
  const evidence = evidenceFromProto(piece);
  if (evidence.kind === "duplicate-vote") {
    check(![evidence.voteA, evidence.voteB].some(hasExtension), "evidence has an extension");
  } else {
    check(evidenceListBytes([evidence]) <= BATCH_BYTES, `evidence is above ${BATCH_BYTES} bytes`);
  }
  return evidence;
}

/** A copy that does not keep alive the message or block that the evidence came in. */
export function detached(evidence: Evidence): Evidence {
  return decodeEvidence(copyBytes(encodeEvidence(evidence)));
}

/** The list is rebuilt after every change, so each piece is encoded for it only once. */
const listed = new WeakMap<Evidence, { readonly proto: pb.Evidence; readonly bytes: number }>();

/** The pieces that fit, in order. A large one does not hold up those behind it. */
export function listWithin(pieces: readonly Evidence[], maxBytes: number): pb.EvidenceList {
  const evidence: pb.Evidence[] = [];
  let bytes = 0;
  for (const piece of pieces) {
    const item = listed.get(piece) ?? {
      proto: evidenceToProto(piece),
      bytes: evidenceListBytes([piece]),
    };
    listed.set(piece, item);
    if (bytes + item.bytes > maxBytes) continue;
    bytes += item.bytes;
    evidence.push(item.proto);
  }
  return { evidence };
}
