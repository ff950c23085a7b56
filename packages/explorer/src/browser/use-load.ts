import { useEffect, useState } from "preact/hooks";
import { pause } from "./pause.ts";
import { asError, Unreachable } from "./rpc/call.ts";

const RETRY_MS = 2000;

/** For `nextInMs`: loads until it has worked once. */
export const untilLoaded = (): undefined => undefined;

export interface Loaded<Value> {
  readonly value?: Value;
  readonly error?: Error;
  retry(): void;
}

/**
 * Loads whenever `key` changes, and again while the gateway is away. With `nextInMs` it goes on
 * loading, one call at a time and through errors, until that gives no delay.
 */
export function useLoad<Value>(
  key: string | number,
  load: (signal: AbortSignal, previous?: Value) => Promise<Value>,
  nextInMs?: (value: Value) => number | undefined,
): Loaded<Value> {
  const [state, setState] = useState<{ key?: typeof key; value?: Value; error?: Error }>({});
  const [attempt, setAttempt] = useState(0);

  async function run(signal: AbortSignal): Promise<void> {
    let value: Value | undefined;
    while (!signal.aborted) {
      let error: Error | undefined;
      let delayMs: number | undefined;
      try {
        value = await load(signal, value);
        delayMs = nextInMs?.(value);
      } catch (thrown) {
        error = asError(thrown);
        if (nextInMs || error instanceof Unreachable) delayMs = RETRY_MS;
      }
      if (!signal.aborted) setState({ key, value, error });
      if (delayMs === undefined) return;
      do await pause(delayMs);
      while (document.hidden && !signal.aborted);
    }
  }

  useEffect(() => {
    const controller = new AbortController();
    void run(controller.signal);
    return () => controller.abort();
  }, [key, attempt]);

  function retry(): void {
    setState({});
    setAttempt(attempt + 1);
  }
  return state.key === key ? { ...state, retry } : { retry };
}
