import { Counter, Gauge, type Registry } from "prom-client";

// Two sites or networks may share a registry, which takes each name once.

export function counter(
  registry: Registry,
  name: string,
  help: string,
  labelNames: string[],
): Counter {
  const known = registry.getSingleMetric(name) as Counter | undefined;
  return known ?? new Counter({ name, help, labelNames, registers: [registry] });
}

export function gauge(registry: Registry, name: string, help: string, labelNames: string[]): Gauge {
  const known = registry.getSingleMetric(name) as Gauge | undefined;
  return known ?? new Gauge({ name, help, labelNames, registers: [registry] });
}

/** Replaces what was to run before the counter's scrapes, after running that one last time. */
export function beforeScrape(metric: Counter, collect: () => void): void {
  (metric as { collect?: () => void }).collect?.();
  Object.assign(metric, { collect });
}
