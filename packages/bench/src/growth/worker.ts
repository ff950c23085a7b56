// One measurement.
import { readFileSync } from "node:fs";
import { type Memory, parseMemory } from "../proc.ts";
import type { Case } from "./cases.ts";
import { follow } from "./follower.ts";

export interface Cost {
  readonly cpuMs: number;
  /** How far the peak of resident memory lies above where it was once the code had loaded. */
  readonly addedMiB: number;
}

const memory = (): Memory => parseMemory(readFileSync("/proc/self/status", "latin1")) as Memory;

const [folder = "", json = ""] = process.argv.slice(2);
const [startCpu, { residentMiB }] = [process.cpuUsage(), memory()];
await follow(folder, JSON.parse(json) as Case);
const { user, system } = process.cpuUsage(startCpu);
const cost: Cost = { cpuMs: (user + system) / 1000, addedMiB: memory().highWaterMiB - residentMiB };
process.stdout.write(JSON.stringify(cost), () => process.exit(0));
