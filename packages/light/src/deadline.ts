/** Calls once, later, unless cancelled by the function that it returns. */
export type Timer = (delayMs: number, callback: () => void) => () => void;

const systemTimer: Timer = (delayMs, callback) => {
  const timer = setTimeout(callback, delayMs);
  return () => clearTimeout(timer);
};

/**
 * Runs work under a signal that aborts with the parent, or with "no answer" after the delay.
 * `AbortSignal.any` would do, but under Node 20 it leaks on a long-lived parent.
 */
export async function withDeadline<Result>(
  delayMs: number,
  parent: AbortSignal | undefined,
  work: (signal: AbortSignal, giveUp: (reason: Error) => void) => Promise<Result>,
  timer: Timer = systemTimer,
): Promise<Result> {
  const controller = new AbortController();
  const giveUp = (reason: Error): void => controller.abort(reason);
  const follow = (): void => giveUp(parent?.reason);
  const cancel = timer(delayMs, () => giveUp(new Error(`no answer within ${delayMs} ms`)));
  if (parent?.aborted) follow();
  parent?.addEventListener("abort", follow);
  try {
    return await work(controller.signal, giveUp);
  } finally {
    cancel();
    parent?.removeEventListener("abort", follow);
  }
}

/** Ends early when the signal aborts. */
export function pause(
  delayMs: number,
  signal: AbortSignal | undefined,
  timer?: Timer,
): Promise<void> {
  return withDeadline(
    delayMs,
    signal,
    async (over) => {
      if (!over.aborted) await new Promise((resolve) => over.addEventListener("abort", resolve));
    },
    timer,
  );
}
