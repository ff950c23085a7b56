import { toBase64 } from "@quorate/crypto";
import type { EvidencePoolDefinition } from "@quorate/proto/evidence";
import { param, type Routes, RpcError, route } from "@quorate/rpc";
import { CallError, type Client } from "@quorate/transport";
import { evidenceHash, evidenceSchema, evidenceToProto } from "@quorate/types";
import { readObject } from "./read-object.ts";

export function evidenceRoutes(pool: Client<EvidencePoolDefinition>): Routes {
  return {
    broadcast_evidence: route({
      params: { evidence: param.objectText },
      async handle(args) {
        if (args.evidence === undefined) throw new RpcError("no evidence was provided");
        const evidence = readObject(evidenceSchema, args.evidence, "evidence");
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
