import type { Clock } from "@quorate/runtime";

/** How long tasks may follow one another before sockets and timers get their turn. */
const BURST_MS = 2;

export type Defer = (task: () => void) => void;

/**
 * Runs tasks in order, never from within the caller. They start as soon as the caller returns, even
 * on a clock that stands still, yet an endless supply of them cannot starve I/O.
 */
export function createScheduler(clock: Clock, onError: (error: unknown) => void): Defer {
  let tasks: (() => void)[] = [];
  let next = 0;
  let awake = false;
  let burstEndsMs: number | undefined;

  function wake(): void {
    if (awake || next === tasks.length) return;
    awake = true;
    void Promise.resolve().then(run);
  }

  function run(): void {
    if (burstEndsMs === undefined) {
      burstEndsMs = clock.elapsedMs() + BURST_MS;
      clock.after(0, () => {
        burstEndsMs = undefined;
        wake();
      });
    }
    while (next < tasks.length && clock.elapsedMs() < (burstEndsMs ?? Infinity)) {
      try {
        tasks[next++]?.();
      } catch (error) {
        onError(error);
      }
    }
    tasks = tasks.slice(next);
    next = 0;
    awake = false;
  }

  return (task) => {
    tasks.push(task);
    wake();
  };
}
