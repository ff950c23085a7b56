import type { EvidenceStats } from "@quorate/evidence-pool";
import type { Cancel } from "@quorate/runtime";
import { Counter, Gauge, type Registry } from "prom-client";

const NAMES = {
  pending: "quorate_evidence_pending_pieces",
  cursor: "quorate_evidence_cursor_height",
  outcomes: "quorate_evidence_handled_pieces_total",
};

export function registerMetrics(registry: Registry, stats: () => EvidenceStats): Cancel {
  const registers = [registry];
  for (const [figure, help] of [
    ["pending", "Verified evidence that awaits a block"],
    ["cursor", "The last height that was searched for committed evidence"],
  ] as const) {
    new Gauge({
      name: NAMES[figure],
      help,
      registers,
      collect() {
        this.set(stats()[figure]);
      },
    });
  }
  new Counter({
    name: NAMES.outcomes,
    help: "Evidence from replicas and peers, by what became of it",
    labelNames: ["outcome"],
    registers,
    collect() {
      this.reset();
      for (const [outcome, count] of Object.entries(stats().outcomes)) this.inc({ outcome }, count);
    },
  });
  return () => {
    for (const name of Object.values(NAMES)) registry.removeSingleMetric(name);
  };
}
