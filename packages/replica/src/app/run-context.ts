import type { ServiceContext } from "@quorate/runtime";
import type { Registry } from "prom-client";

/** A registry refuses a name twice, so each run's metrics take the place of the last run's. */
function replacing(registry: Registry): Registry {
  const registerMetric: Registry["registerMetric"] = (metric) => {
    registry.removeSingleMetric((metric as unknown as { name: string }).name);
    registry.registerMetric(metric);
  };
  return Object.create(registry, { registerMetric: { value: registerMetric } });
}

/** The context for one of several replicas that a process runs, one after another. */
export function runContext(
  context: ServiceContext,
  hasSigned: boolean,
  fail: ServiceContext["fail"],
): ServiceContext {
  const { config } = context;
  // The check for a second node with this key would now find this process's own signatures.
  const consensus = { ...config.consensus, ...(hasSigned && { doubleSignCheckHeight: 0 }) };
  return {
    ...context,
    config: { ...config, consensus },
    metrics: replacing(context.metrics),
    fail,
  };
}
