import { readFileSync } from "node:fs";

/** Linux gives processor time in hundredths of a second, whatever the kernel's own tick. */
const MS_PER_TICK = 10;

/** The start time tells a process from a later one with the same id. */
export interface ProcessId {
  readonly pid: number;
  readonly startTicks: number;
}

export interface Stat {
  readonly startTicks: number;
  readonly cpuMs: number;
}

export interface Memory {
  readonly residentMiB: number;
  readonly anonymousMiB: number;
  readonly highWaterMiB: number;
}

/** Reads /proc/PID/stat. A process that has ended, but is not yet collected, gives nothing. */
export function parseStat(text: string): Stat | undefined {
  // The second field is a name, which may hold spaces and brackets.
  const rest = text.slice(text.lastIndexOf(")") + 2).split(" ");
  const field = (position: number): number => Number(rest[position - 3]);
  if (rest[0] === "Z" || rest[0] === "X") return undefined;
  return { startTicks: field(22), cpuMs: (field(14) + field(15)) * MS_PER_TICK };
}

/** Reads /proc/PID/status. A process that is ending has no memory lines. */
export function parseMemory(text: string): Memory | undefined {
  const mib = (name: string): number =>
    Number(new RegExp(`^${name}:\\s*(\\d+) kB`, "m").exec(text)?.[1]) / 1024;
  const memory = {
    residentMiB: mib("VmRSS"),
    anonymousMiB: mib("RssAnon"),
    highWaterMiB: mib("VmHWM"),
  };
  return Object.values(memory).some(Number.isNaN) ? undefined : memory;
}

function read<Value>(pid: number, file: string, parse: (text: string) => Value): Value | undefined {
  try {
    return parse(readFileSync(`/proc/${pid}/${file}`, "latin1"));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ESRCH") return undefined;
    throw error;
  }
}

export function identify(pid: number): ProcessId | undefined {
  const stat = read(pid, "stat", parseStat);
  return stat && { pid, startTicks: stat.startTicks };
}

export function statOf({ pid, startTicks }: ProcessId): Stat | undefined {
  const stat = read(pid, "stat", parseStat);
  return stat?.startTicks === startTicks ? stat : undefined;
}

export function isRunning(id: ProcessId): boolean {
  return statOf(id) !== undefined;
}

export function memoryOf(id: ProcessId): Memory | undefined {
  return isRunning(id) ? read(id.pid, "status", parseMemory) : undefined;
}
