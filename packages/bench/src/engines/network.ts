import { setTimeout as sleep } from "node:timers/promises";
import { assertRunning } from "../watch.ts";
import type { NamedProcess } from "../workspace.ts";

export const VALIDATORS = 4;

/** Enough for thirty processes on a small, busy machine. */
const START_LIMIT_MS = 120_000;
const POLL_MS = 200;

export interface Network {
  /** One JSON-RPC URL for each site. */
  readonly gateways: readonly string[];
  readonly processes: readonly NamedProcess[];
}

/** Repeats `attempt` until it stops throwing, as long as the processes live. */
export async function whileStarting<Value>(
  processes: readonly NamedProcess[],
  signal: AbortSignal,
  attempt: () => Promise<Value>,
): Promise<Value> {
  const deadlineMs = performance.now() + START_LIMIT_MS;
  for (;;) {
    assertRunning(processes);
    try {
      return await attempt();
    } catch (error) {
      if (performance.now() > deadlineMs) {
        throw new Error(`the network did not start in ${START_LIMIT_MS / 1000} s: ${error}`);
      }
    }
    await sleep(POLL_MS, undefined, { signal });
  }
}
