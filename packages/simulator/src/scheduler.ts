import type { Cancel } from "@quorate/runtime";

interface Event {
  readonly atMs: number;
  readonly order: number;
  action: (() => void) | undefined;
}

function precedes(a: Event, b: Event): boolean {
  return a.atMs < b.atMs || (a.atMs === b.atMs && a.order < b.order);
}

const POLL_MS = 10;

/** Virtual time. Events run one at a time, and every promise settles between two of them. */
export class Scheduler {
  nowMs = 0;
  /** A binary heap. */
  readonly #events: Event[] = [];
  #scheduled = 0;

  after(delayMs: number, action: () => void): Cancel {
    const atMs = this.nowMs + Math.max(delayMs, 0);
    const event: Event = { atMs, order: this.#scheduled++, action };
    const heap = this.#events;
    let place = heap.length;
    for (
      ;
      place > 0 && precedes(event, heap[(place - 1) >> 1] as Event);
      place = (place - 1) >> 1
    ) {
      heap[place] = heap[(place - 1) >> 1] as Event;
    }
    heap[place] = event;
    return () => {
      event.action = undefined;
    };
  }

  sleep(delayMs: number): Promise<void> {
    return new Promise((resume) => this.after(delayMs, resume));
  }

  /** The first thing that `find` gives, or undefined once the time is up. */
  async until<Found>(
    find: () => Found | undefined,
    withinMs = Number.POSITIVE_INFINITY,
  ): Promise<Found | undefined> {
    const deadlineMs = this.nowMs + withinMs;
    for (;;) {
      const found = find();
      if (found !== undefined || this.nowMs >= deadlineMs) return found;
      await this.sleep(POLL_MS);
    }
  }

  /** Runs events until `isOver`, or until none is left. Rejects with what an event throws. */
  run(isOver: () => boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      // A tick that is queued from a microtask runs once no microtask is left.
      const whenSettled = (): void => queueMicrotask(() => process.nextTick(step));
      const step = (): void => {
        const event = isOver() ? undefined : this.#takeNext();
        if (!event) {
          resolve();
          return;
        }
        this.nowMs = event.atMs;
        try {
          event.action?.();
          whenSettled();
        } catch (error) {
          reject(error);
        }
      };
      whenSettled();
    });
  }

  #takeNext(): Event | undefined {
    let event = this.#takeFirst();
    while (event && !event.action) event = this.#takeFirst();
    return event;
  }

  #takeFirst(): Event | undefined {
    const heap = this.#events;
    const [first, last] = [heap[0], heap.pop()];
    if (!last || heap.length === 0) return first;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      const right = heap[child + 1];
      if (right && precedes(right, heap[child] as Event)) child++;
      if (!precedes(heap[child] as Event, last)) break;
      heap[place] = heap[child] as Event;
      place = child;
    }
    heap[place] = last;
    return first;
  }
}
