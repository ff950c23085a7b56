import { copyBytes } from "@quorate/crypto";
import * as pb from "@quorate/proto/types";
import {
  decodeProto,
  type Evidence,
  evidenceFromProto,
  evidenceListBytes,
  evidenceToProto,
} from "@quorate/types";

export function encodeEvidence(evidence: Evidence): Uint8Array {
  return pb.Evidence.encode(evidenceToProto(evidence)).finish();
}

export function decodeEvidence(bytes: Uint8Array): Evidence {
  return evidenceFromProto(decodeProto(pb.Evidence, bytes, "evidence"));
}

/** A copy that does not keep alive the message or block that the evidence came in. */
export function detached(evidence: Evidence): Evidence {
  return decodeEvidence(copyBytes(encodeEvidence(evidence)));
}

/** The list is rebuilt after every change, so each piece is encoded for it only once. */
const listed = new WeakMap<Evidence, { readonly proto: pb.Evidence; readonly bytes: number }>();

/** As many of the first pieces as fit. */
export function listWithin(pieces: readonly Evidence[], maxBytes: number): pb.EvidenceList {
  const evidence: pb.Evidence[] = [];
  let bytes = 0;
  for (const piece of pieces) {
    const item = listed.get(piece) ?? {
      proto: evidenceToProto(piece),
      bytes: evidenceListBytes([piece]),
    };
    listed.set(piece, item);
    bytes += item.bytes;
    if (bytes > maxBytes) break;
    evidence.push(item.proto);
  }
  return { evidence };
}
