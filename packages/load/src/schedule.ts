import { setTimeout as sleep } from "node:timers/promises";

/**
 * Calls `act` once in each slot of time, with the moment at which it was due. Calls that are late
 * are made up for, so nothing that holds this process up lowers the rate or hides a wait.
 */
export async function onSchedule(
  perSecond: number,
  signal: AbortSignal,
  act: (slot: number, dueAtMs: number) => void,
): Promise<void> {
  if (perSecond <= 0) return;
  const startMs = performance.now();
  for (let slot = 0; !signal.aborted; slot++) {
    // A random moment of the slot, so as not to keep step with a node's own timers.
    const dueAtMs = startMs + ((slot + Math.random()) * 1000) / perSecond;
    while (performance.now() < dueAtMs) {
      // Short enough to notice the end, which is cheaper than a listener for each sleep.
      await sleep(Math.min(Math.ceil(dueAtMs - performance.now()), 100));
      if (signal.aborted) return;
    }
    act(slot, dueAtMs);
  }
}
