import { setTimeout as pause } from "node:timers/promises";
import { messageOf } from "@quorate/runtime";

type Falsy = false | 0 | 0n | "" | null | undefined;

/** Under vitest's limit, so that a failure says what was awaited. */
const PATIENCE_MS = 50_000;
const LONGEST_PAUSE_MS = 50;

/** Polls until the condition gives a truthy value, and returns it. A throw means "not yet". */
export async function until<Value>(
  condition: () => Value | Promise<Value>,
  description: string = condition.toString(),
  patienceMs: number = PATIENCE_MS,
): Promise<Exclude<Value, Falsy>> {
  const deadlineMs = performance.now() + patienceMs;
  for (let pauseMs = 1; ; pauseMs = Math.min(pauseMs * 2, LONGEST_PAUSE_MS)) {
    let cause: unknown;
    try {
      const value = await condition();
      if (value) return value as Exclude<Value, Falsy>;
    } catch (error) {
      cause = error;
    }
    if (performance.now() > deadlineMs) {
      const why = cause === undefined ? "" : ` (last error: ${messageOf(cause)})`;
      throw new Error(`gave up waiting for ${description}${why}`, { cause });
    }
    await pause(pauseMs);
  }
}
