import type { Clock } from "@quorate/runtime";

const WINDOW_MS = 10_000;
/** Enough to show what is wrong, and too few to fill a disk. */
const LINES_PER_WINDOW = 20;

/** For log lines that others can provoke. The function says whether one more may be written. */
export function createLogThrottle(clock: Clock): () => boolean {
  let windowEndsMs = -Infinity;
  let lines = 0;
  return () => {
    if (clock.elapsedMs() >= windowEndsMs) {
      windowEndsMs = clock.elapsedMs() + WINDOW_MS;
      lines = 0;
    }
    return ++lines <= LINES_PER_WINDOW;
  };
}
