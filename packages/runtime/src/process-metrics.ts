import { statfsSync } from "node:fs";
import { join } from "node:path";
import { collectDefaultMetrics, Gauge, type Registry } from "prom-client";
import type { Readiness } from "./service.ts";

/** What every process reports, whichever services it runs. */
export function registerProcessMetrics(
  registry: Registry,
  home: string,
  readiness: () => Readiness,
): void {
  collectDefaultMetrics({ register: registry });
  function gauge(name: string, help: string, read: () => number): void {
    new Gauge({
      name,
      help,
      registers: [registry],
      collect() {
        this.set(read());
      },
    });
  }
  function diskBytes(figure: "bavail" | "blocks"): number {
    try {
      const disk = statfsSync(join(home, "data"));
      return disk[figure] * disk.bsize;
    } catch {
      // A failing disk must not hide the other metrics.
      return Number.NaN;
    }
  }
  gauge("quorate_ready", "1 while /ready answers 200.", () => Number(readiness().ready));
  gauge("quorate_disk_available_bytes", "Free space for data/.", () => diskBytes("bavail"));
  gauge("quorate_disk_size_bytes", "The size of that file system.", () => diskBytes("blocks"));
}
