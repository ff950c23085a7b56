import type { Cancel } from "@quorate/runtime";
import type { MempoolStats } from "@quorate/tx-pool";
import { Counter, Gauge, type Registry } from "prom-client";

type Row = readonly [name: string, help: string, read: (stats: MempoolStats) => number];

// Those named after CometBFT have its meaning.
const GAUGES: readonly Row[] = [
  ["cometbft_mempool_size", "Checked transactions that await a block", (it) => it.pendingTxs],
  ["cometbft_mempool_size_bytes", "Their bytes", (it) => it.pendingBytes],
  ["quorate_mempool_unchecked_txs", "Those that await a first CheckTx", (it) => it.uncheckedTxs],
  ["quorate_mempool_cursor_height", "The last height that was removed", (it) => it.cursor],
  ["quorate_mempool_journal_bytes", "Bytes of the journal on disk", (it) => it.journalBytes],
];

const COUNTERS: readonly Row[] = [
  ["cometbft_mempool_recheck_times", "Rechecks of pending transactions", (it) => it.rechecked],
  ["cometbft_mempool_evicted_txs", "Pending ones that became invalid", (it) => it.evicted],
  ["cometbft_mempool_failed_txs", "Refusals by CheckTx", (it) => it.refused.check_tx ?? 0],
  ["cometbft_mempool_rejected_txs", "Refusals for lack of room", (it) => it.refused.full ?? 0],
  ["quorate_mempool_admitted_txs_total", "Those that became pending", (it) => it.admitted],
  ["quorate_mempool_reannounced_txs_total", "Overdue ones gossiped again", (it) => it.reannounced],
];

/** The figures are read at each scrape, so that a transaction costs no metric call. */
export function registerMetrics(registry: Registry, stats: () => MempoolStats): Cancel {
  const names: string[] = [];
  function describe(
    name: string,
    help: string,
  ): { name: string; help: string; registers: Registry[] } {
    names.push(name);
    return { name, help, registers: [registry] };
  }
  for (const [name, help, read] of GAUGES) {
    new Gauge({
      ...describe(name, help),
      collect() {
        this.set(read(stats()));
      },
    });
  }
  for (const [name, help, read] of COUNTERS) {
    new Counter({
      ...describe(name, help),
      collect() {
        this.reset();
        this.inc(read(stats()));
      },
    });
  }
  new Counter({
    ...describe(
      "quorate_mempool_refused_txs_total",
      "Transactions from clients and peers that were not admitted",
    ),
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
