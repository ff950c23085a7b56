import type { Cancel, Clock } from "@quorate/runtime";
import type { CallError, Stream, StreamHandlers } from "@quorate/transport";

const FIRST_DELAY_MS = 50;
const LONGEST_DELAY_MS = 1000;

/** Keeps a stream to a service of the site open. `open` is called anew for each attempt. */
export function keepDialling<Outgoing, Incoming>(
  clock: Clock,
  dial: (handlers: StreamHandlers<Incoming>) => Stream<Outgoing>,
  open: (stream: Stream<Outgoing>) => StreamHandlers<Incoming>,
): Cancel {
  let delayMs = FIRST_DELAY_MS;
  let stopped = false;
  let cancel: Cancel;

  function attempt(): void {
    const stream = dial({
      message(message: Incoming): void {
        delayMs = FIRST_DELAY_MS;
        if (!stopped) handlers.message(message);
      },
      drained: () => handlers.drained?.(),
      closed(error: CallError | undefined): void {
        handlers.closed(error);
        if (stopped) return;
        cancel = clock.after(delayMs, attempt);
        delayMs = Math.min(2 * delayMs, LONGEST_DELAY_MS);
      },
    });
    const handlers = open(stream);
    cancel = () => stream.close();
  }

  attempt();
  return () => {
    stopped = true;
    cancel();
  };
}
