import { statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { type Boundary, type LoadReport, measureLoad } from "@quorate/load";
import { TX_BYTES } from "../engines/network.ts";
import { withNetwork } from "../fresh-network.ts";
import type { Plan } from "../plan.ts";
import { memoryOf } from "../proc.ts";
import { whole } from "../report/format.ts";
import type { ScenarioName } from "../scenarios.ts";
import { cpuMsOf } from "../watch.ts";

/** Half an hour of it stores 3.4 GiB of transactions at each replica. */
const DEFAULT_RATE = 2000;
const READINGS = 180;
const SAMPLES_PER_SECOND = 10;
/** The run stops before the disk is full, with what it has measured. */
const MIN_FREE_BYTES = 5 * 2 ** 30;

/** The rates are those since the reading before. */
export interface Reading {
  readonly minutes: number;
  readonly txsPerSecond: number;
  readonly cores: number;
  readonly memory: readonly { name: string; residentMiB: number; anonymousMiB: number }[];
}

export interface Soak {
  readonly network: ScenarioName;
  readonly rate: number;
  readonly readings: readonly Reading[];
  readonly diskGiB: number;
  /** One of these two is missing. */
  readonly load: LoadReport | undefined;
  readonly failure: string | undefined;
}

function freeBytes(): number {
  const { bavail, bsize } = statfsSync(tmpdir());
  return bavail * bsize;
}

/** Holds one network at a fixed rate. */
export async function runSoak(
  { network, seconds }: NonNullable<Plan["soak"]>,
  plan: Plan,
  interrupt: AbortSignal,
): Promise<Soak> {
  const { rate = DEFAULT_RATE, batch, warmUp } = plan.settings;
  const readings: Reading[] = [];
  const intervalMs = Math.max(1000, (seconds * 1000) / READINGS);
  const freeAtStart = freeBytes();
  let diskGiB = 0;
  let failure: string | undefined;

  const load = await withNetwork(network, plan, interrupt, ({ gateways, processes }, _, signal) => {
    let startMs = 0;
    let last: (Boundary & { cpuMs: number }) | undefined;
    const onEdge = (boundary: Boundary): void => {
      startMs ||= boundary.atMs;
      last ??= { ...boundary, cpuMs: cpuMsOf(processes) };
    };
    const onBlock = (boundary: Boundary): void => {
      if (!last || boundary.atMs - last.atMs < intervalMs) return;
      const [elapsedMs, cpuMs] = [boundary.atMs - last.atMs, cpuMsOf(processes)];
      const reading = {
        minutes: (boundary.atMs - startMs) / 60_000,
        txsPerSecond: ((boundary.committedTxs - last.committedTxs) * 1000) / elapsedMs,
        cores: (cpuMs - last.cpuMs) / elapsedMs,
        memory: processes.map((each) => {
          const { residentMiB = Number.NaN, anonymousMiB = Number.NaN } = memoryOf(each) ?? {};
          return { name: each.name, residentMiB, anonymousMiB };
        }),
      };
      readings.push(reading);
      last = { ...boundary, cpuMs };
      console.error(`${reading.minutes.toFixed(1)} min: ${whole(reading.txsPerSecond)} tx/s`);
      const free = freeBytes();
      diskGiB = (freeAtStart - free) / 2 ** 30;
      if (free < MIN_FREE_BYTES) throw new Error("the disk is nearly full: lower --rate");
    };
    const options = { urls: gateways, pace: { rate }, txBytes: TX_BYTES, batch, seconds };
    const sampling = { samplesPerSecond: SAMPLES_PER_SECOND, warmUpSeconds: warmUp };
    return measureLoad({ ...options, ...sampling }, signal, { onEdge, onBlock });
  }).catch((error: Error) => {
    if (readings.length < 3) throw error;
    console.error(error.message);
    failure = error.message.split("\n")[0];
    return undefined;
  });
  return { network, rate, readings, diskGiB, load, failure };
}
