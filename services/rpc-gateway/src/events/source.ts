import type { SharedEvent } from "@quorate/rpc";

/** One subscription's place in a series of events. It queues nothing: the subscription pulls. */
export interface Source {
  /** Undefined until the source next wakes its reader. Throws if an event is lost. */
  next(): SharedEvent | undefined;
  close(): void;
}

export interface Reader {
  wake(): void;
  /** The events that it has taken must no longer be held for it. */
  letGo(): void;
}
