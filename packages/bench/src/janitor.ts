// A process that ends a run's processes and deletes its folder once its input closes. It stands
// apart because the benchmark may get no chance: on Ctrl-C, tsx kills a program that is busy.
import { rmSync } from "node:fs";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { isRunning, type ProcessId } from "./proc.ts";

/** Longer than a Quorate process allows for its own shutdown. */
const GRACE_MS = 15_000;
const POLL_MS = 50;

async function end(processes: readonly ProcessId[], signal: NodeJS.Signals): Promise<void> {
  for (const { pid } of processes.filter(isRunning)) {
    try {
      process.kill(pid, signal);
      // One that was frozen can then act on it.
      process.kill(pid, "SIGCONT");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
    }
  }
  const deadlineMs = performance.now() + GRACE_MS;
  while (processes.some(isRunning) && performance.now() < deadlineMs) await sleep(POLL_MS);
}

const folder = process.argv[2];
if (folder === undefined) throw new Error("the janitor needs a folder");
const lines = (await text(process.stdin)).split("\n").filter((line) => line !== "");
const processes = lines.map((line) => JSON.parse(line) as ProcessId);
await end(processes, "SIGTERM");
await end(processes, "SIGKILL");
rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
