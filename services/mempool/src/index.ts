import { MempoolDefinition } from "@quorate/proto/mempool";
import type { RunningService, ServiceContext } from "@quorate/runtime";
import type { Site } from "@quorate/transport";
import { Mempool } from "@quorate/tx-pool";
import { registerMetrics } from "./metrics.ts";

export async function startMempool(context: ServiceContext, site: Site): Promise<RunningService> {
  const mempool = await Mempool.open(context, site.bus);
  const stopServing = site.serve(MempoolDefinition, mempool.calls);
  const removeMetrics = registerMetrics(context.metrics, () => mempool.stats());
  return {
    readiness: () =>
      mempool.hasChecker
        ? { ready: true }
        : { ready: false, why: "no validator or sentry is attached to check transactions" },
    async stop() {
      stopServing();
      removeMetrics();
      await mempool.stop();
    },
  };
}
