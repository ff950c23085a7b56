import { toBase64 } from "@quorate/crypto";
import type { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { param, type Routes, RpcError, route } from "@quorate/rpc";
import { CallError, type Client } from "@quorate/transport";
import {
  type Evidence,
  evidenceHash,
  evidenceSchema,
  evidenceToProto,
  fromJson,
  InvalidDataError,
} from "@quorate/types";

function readEvidence(text: string | undefined): Evidence {
  if (text === undefined) throw new RpcError("no evidence was provided");
  try {
    return fromJson(evidenceSchema, JSON.parse(text), "evidence");
  } catch (error) {
    throw error instanceof InvalidDataError ? new RpcError(error.message, "invalid-params") : error;
  }
}

export function evidenceRoutes(pool: Client<EvidencePoolDefinition>): Routes {
  return {
    broadcast_evidence: route({
      params: { evidence: param.objectText },
      async handle(args) {
        const evidence = readEvidence(args.evidence);
        await pool.submit(evidenceToProto(evidence)).catch((error: unknown) => {
          if (!(error instanceof CallError)) throw error;
          throw new RpcError(`failed to add evidence: ${error.message}`);
        });
        // The one hash that CometBFT gives in base64.
        return { hash: toBase64(evidenceHash(evidence)) };
      },
    }),
  };
}
