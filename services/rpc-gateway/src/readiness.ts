import { type Cancel, type Clock, messageOf, type Readiness } from "@quorate/runtime";
import { type Chain, fromReplica, QUICK } from "./upstream.ts";

const POLL_WHILE_READY_MS = 1000;
/** Short, since whoever starts a network waits for this. */
const POLL_WHILE_UNREADY_MS = 100;

async function probe(chain: Chain): Promise<Readiness> {
  try {
    const { catchingUp } = await fromReplica(chain.status({}, QUICK));
    return catchingUp ? { ready: false, why: "the replica is catching up" } : { ready: true };
  } catch (error) {
    return { ready: false, why: messageOf(error) };
  }
}

export function watchReadiness(chain: Chain, clock: Clock): { current(): Readiness; stop(): void } {
  let readiness: Readiness = { ready: false, why: "the replica has not answered yet" };
  let cancelTimer: Cancel | undefined;
  let isStopped = false;

  async function poll(): Promise<void> {
    readiness = await probe(chain);
    if (isStopped) return;
    const delayMs = readiness.ready ? POLL_WHILE_READY_MS : POLL_WHILE_UNREADY_MS;
    cancelTimer = clock.after(delayMs, () => void poll());
  }

  void poll();
  return {
    current: () => readiness,
    stop() {
      isStopped = true;
      cancelTimer?.();
    },
  };
}
