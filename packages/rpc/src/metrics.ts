import { Counter, Histogram, type Registry } from "prom-client";

/** Plain numbers, read at each scrape: a labelled counter is too slow to touch per transaction. */
export interface Tally {
  ok: number;
  error: number;
}

export interface RpcMetrics {
  /** The label is a route's name or a fixed word, never a client's text. */
  tally(route: string): Tally;
  answered(route: string, seconds: number): void;
  droppedConnection(): void;
  unregister(): void;
}

const NAMES = {
  calls: "quorate_rpc_calls_total",
  duration: "quorate_rpc_request_duration_seconds",
  dropped: "quorate_rpc_dropped_connections_total",
};

export function createRpcMetrics(registry: Registry): RpcMetrics {
  const registers = [registry];
  const tallies = new Map<string, Tally>();
  new Counter({
    name: NAMES.calls,
    help: "Calls answered, each of a batch by itself.",
    labelNames: ["route", "outcome"],
    registers,
    collect() {
      this.reset();
      for (const [route, { ok, error }] of tallies) {
        this.inc({ route, outcome: "ok" }, ok);
        this.inc({ route, outcome: "error" }, error);
      }
    },
  });
  const duration = new Histogram({
    name: NAMES.duration,
    help: 'Time to answer an HTTP request. A batch has the route "batch".',
    labelNames: ["route"],
    buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
    registers,
  });
  const dropped = new Counter({
    name: NAMES.dropped,
    help: "Connections refused because max_open_connections were open.",
    registers,
  });
  return {
    tally(route) {
      const tally = tallies.get(route) ?? { ok: 0, error: 0 };
      tallies.set(route, tally);
      return tally;
    },
    answered: (route, seconds) => duration.observe({ route }, seconds),
    droppedConnection: () => dropped.inc(),
    unregister() {
      for (const name of Object.values(NAMES)) registry.removeSingleMetric(name);
    },
  };
}
