import type { Bus } from "../bus.ts";
import type { Defer } from "../scheduler.ts";
import { Subscribers } from "../subscribers.ts";

/** Far more than one turn of the event loop brings. Beyond it, new messages are dropped. */
const MAX_WAITING_MESSAGES = 4096;

export interface BusEvents {
  dropped(subject: string, reason: string): void;
  handlerFailed(error: unknown): void;
}

export function createLocalBus(defer: Defer, events: BusEvents): Bus {
  const bySubject = new Map<string, Subscribers>();
  let waiting = 0;
  return {
    publish({ subject }, message) {
      const subscribers = bySubject.get(subject);
      if (!subscribers?.size) return;
      if (waiting >= MAX_WAITING_MESSAGES) {
        events.dropped(subject, "backlog");
        return;
      }
      waiting++;
      defer(() => {
        waiting--;
        subscribers.deliver(message);
      });
    },
    subscribe({ subject }, handler) {
      const subscribers = bySubject.get(subject) ?? new Subscribers(events.handlerFailed);
      bySubject.set(subject, subscribers);
      return subscribers.add(handler);
    },
  };
}
