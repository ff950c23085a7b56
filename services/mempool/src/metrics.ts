import type { Cancel } from "@quorate/runtime";
import type { MempoolStats } from "@quorate/tx-pool";
import { Counter, Gauge, type Registry } from "prom-client";

type Row = readonly [figure: Exclude<keyof MempoolStats, "refused">, name: string, help: string];

const GAUGES: readonly Row[] = [
  ["pendingTxs", "size_txs", "Checked transactions that await a block"],
  ["pendingBytes", "size_bytes", "Bytes of the transactions that await a block"],
  ["uncheckedTxs", "unchecked_txs", "Transactions that await their first CheckTx"],
  ["cursor", "cursor_height", "The last height whose transactions were removed"],
  ["journalBytes", "journal_bytes", "Bytes of the journal on disk"],
];

const COUNTERS: readonly Row[] = [
  ["admitted", "admitted_txs_total", "Transactions that became pending"],
  ["rechecked", "rechecked_txs_total", "CheckTx results for pending transactions"],
  ["evicted", "evicted_txs_total", "Pending transactions that became invalid or too large"],
  ["reannounced", "reannounced_txs_total", "Overdue transactions that were gossiped again"],
  ["checkerSwitches", "checker_switches_total", "Times that a replica became the checker"],
];

/** The figures are read at each scrape, so that a transaction costs no metric call. */
export function registerMetrics(registry: Registry, stats: () => MempoolStats): Cancel {
  const names: string[] = [];
  function describe(
    suffix: string,
    help: string,
  ): { name: string; help: string; registers: Registry[] } {
    const name = `quorate_mempool_${suffix}`;
    names.push(name);
    return { name, help, registers: [registry] };
  }
  for (const [figure, name, help] of GAUGES) {
    new Gauge({
      ...describe(name, help),
      collect() {
        this.set(stats()[figure]);
      },
    });
  }
  for (const [figure, name, help] of COUNTERS) {
    new Counter({
      ...describe(name, help),
      collect() {
        this.reset();
        this.inc(stats()[figure]);
      },
    });
  }
  new Counter({
    ...describe("refused_txs_total", "Transactions from clients and peers that were not admitted"),
    labelNames: ["reason"],
    collect() {
      this.reset();
      for (const [reason, count] of Object.entries(stats().refused)) this.inc({ reason }, count);
    },
  });
  return () => {
    for (const name of names) registry.removeSingleMetric(name);
  };
}
