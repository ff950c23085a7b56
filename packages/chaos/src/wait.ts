import { until } from "@quorate/testkit";

/** Dozens of processes may restart on two busy cores. This only ends a wait that is hopeless. */
export const PATIENCE_MS = 120_000;

/** Polls until the condition holds. A throw means "not yet". */
export async function waitFor(
  description: string,
  signal: AbortSignal,
  condition: () => unknown,
): Promise<void> {
  await until(() => signal.aborted || condition(), description, PATIENCE_MS);
  signal.throwIfAborted();
}
