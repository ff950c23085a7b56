import { setTimeout as sleep } from "node:timers/promises";
import { type Memory, memoryOf, statOf } from "./proc.ts";
import { sum } from "./statistics.ts";
import type { NamedProcess } from "./workspace.ts";

/** The kernel keeps no high-water mark of anonymous memory, so that peak is sampled. */
const SAMPLE_MS = 200;

export interface ProcessMemory {
  readonly name: string;
  readonly idleMiB: number;
  readonly peakMiB: number;
  readonly peakAnonymousMiB: number;
}

function alive<Reading>({ name, pid }: NamedProcess, reading: Reading | undefined): Reading {
  if (reading === undefined) throw new Error(`${name} (pid ${pid}) died or was restarted`);
  return reading;
}

/** Throws if a process has died. So does every other reading here. */
export function cpuMsOf(processes: readonly NamedProcess[]): number {
  return sum(processes.map((each) => alive(each, statOf(each)).cpuMs));
}

export function assertRunning(processes: readonly NamedProcess[]): void {
  for (const each of processes) alive(each, statOf(each));
}

/** Takes the memory at its creation as idle, and follows the peaks from there. */
export class MemoryWatch {
  private readonly watched: { process: NamedProcess; idle: Memory; peakAnonymousMiB: number }[];

  constructor(processes: readonly NamedProcess[]) {
    this.watched = processes.map((process) => {
      const idle = alive(process, memoryOf(process));
      return { process, idle, peakAnonymousMiB: idle.anonymousMiB };
    });
  }

  async run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      this.sample();
      await sleep(SAMPLE_MS);
    }
  }

  sample(): ProcessMemory[] {
    return this.watched.map((entry) => {
      const now = alive(entry.process, memoryOf(entry.process));
      entry.peakAnonymousMiB = Math.max(entry.peakAnonymousMiB, now.anonymousMiB);
      return {
        name: entry.process.name,
        idleMiB: entry.idle.residentMiB,
        peakMiB: now.highWaterMiB,
        peakAnonymousMiB: entry.peakAnonymousMiB,
      };
    });
  }
}
