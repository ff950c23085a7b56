import { EvidencePool } from "@quorate/evidence-pool";
import { EvidencePoolDefinition } from "@quorate/proto/evidence";
import type { RunningService, ServiceContext } from "@quorate/runtime";
import type { Site } from "@quorate/transport";
import { registerMetrics } from "./metrics.ts";

export async function startEvidence(context: ServiceContext, site: Site): Promise<RunningService> {
  const pool = await EvidencePool.open(context, site);
  const stopServing = site.serve(EvidencePoolDefinition, pool.calls);
  const removeMetrics = registerMetrics(context.metrics, () => pool.stats());
  return {
    readiness: () => pool.readiness(),
    async stop() {
      stopServing();
      removeMetrics();
      await pool.stop();
    },
  };
}
