import type { Cancel, Clock } from "@quorate/runtime";
import type { Endpoint } from "../call-rules.ts";
import type { CallError } from "../calls.ts";

/** Far longer than a read takes. After it, the next replica is asked as well. */
const PATIENCE_MS = 1000;
/** A silent replica is asked last for this long, by when keepalive has judged its connection. */
const DEMOTION_MS = 15_000;

interface Replica {
  readonly endpoint: Endpoint;
  demotedUntilMs: number;
}

/** Tries replicas in order. A call may reach several, so this is only for reads. */
export function failover(endpoints: readonly Endpoint[], clock: Clock): Endpoint {
  const replicas: Replica[] = endpoints.map((endpoint) => ({
    endpoint,
    demotedUntilMs: -Infinity,
  }));
  function inOrder(): Replica[] {
    const nowMs = clock.elapsedMs();
    const rank = (replica: Replica): number => Number(replica.demotedUntilMs > nowMs);
    return replicas.toSorted((a, b) => rank(a) - rank(b));
  }
  return {
    call: (method, request, deadlineMs) =>
      firstAnswer(inOrder(), deadlineMs, clock, (endpoint, leftMs) =>
        endpoint.call(method, request, leftMs),
      ),
    open: (method, handlers) => (inOrder()[0] as Replica).endpoint.open(method, handlers),
  };
}

function firstAnswer(
  untried: Replica[],
  deadlineMs: number,
  clock: Clock,
  ask: (endpoint: Endpoint, leftMs: number) => Promise<unknown>,
): Promise<unknown> {
  const endsMs = clock.elapsedMs() + deadlineMs;
  const patienceMs = Math.min(PATIENCE_MS, deadlineMs / 2);
  let asking = 0;
  let stopWaiting: Cancel = () => {};

  return new Promise((resolve, reject) => {
    function answered(replica: Replica): void {
      replica.demotedUntilMs = -Infinity;
      untried.length = 0;
      stopWaiting();
    }

    function failed(replica: Replica, error: CallError): void {
      asking--;
      if (error.code !== "unavailable" && error.code !== "deadline") {
        answered(replica);
        reject(error);
      } else if (error.code === "unavailable" && untried.length > 0) {
        askNext();
      } else if (asking === 0) {
        stopWaiting();
        reject(error);
      }
    }

    function askNext(): void {
      stopWaiting();
      const replica = untried.shift() as Replica;
      asking++;
      ask(replica.endpoint, endsMs - clock.elapsedMs()).then(
        (reply) => {
          answered(replica);
          resolve(reply);
        },
        (error: CallError) => failed(replica, error),
      );
      if (untried.length === 0) return;
      stopWaiting = clock.after(patienceMs, () => {
        replica.demotedUntilMs = clock.elapsedMs() + DEMOTION_MS;
        askNext();
      });
    }

    askNext();
  });
}
