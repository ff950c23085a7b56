import { Counter, Gauge, type Registry } from "prom-client";

export interface LightMetrics {
  readonly height: Gauge;
  readonly headerTime: Gauge;
  readonly trustingPeriod: Gauge;
  readonly forks: Gauge;
  readonly fetched: Counter;
  readonly failures: Counter;
  readonly witnessReports: Counter<"witness" | "outcome">;
}

export function createMetrics(registry: Registry): LightMetrics {
  const named = (
    name: string,
    help: string,
  ): { name: string; help: string; registers: Registry[] } => ({
    name: `quorate_light_${name}`,
    help,
    registers: [registry],
  });
  return {
    height: new Gauge(named("trusted_height", "The highest trusted height.")),
    headerTime: new Gauge(named("trusted_time_seconds", "The time of the highest trusted header.")),
    trustingPeriod: new Gauge(named("trusting_period_seconds", "How long a header is trusted.")),
    forks: new Gauge(named("forks", "1 once a fork has stopped the light client.")),
    fetched: new Counter(named("fetched_blocks_total", "Light blocks asked of the primary.")),
    failures: new Counter(named("failed_refreshes_total", "Failed attempts to follow the chain.")),
    witnessReports: new Counter({
      ...named("witness_reports_total", "Comparisons of a header with a witness."),
      labelNames: ["witness", "outcome"],
    }),
  };
}
