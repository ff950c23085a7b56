import { copyBytes } from "@quorate/crypto";

/** What one sender may have waiting: several of the longest message. Any more of its are dropped. */
const MAX_WAITING_BYTES = 8 * 1024 * 1024;
/** Roughly what a waiting task costs besides its message, so that tiny ones are bounded too. */
const TASK_BYTES = 1024;

type Task = () => void | Promise<void>;

/** Runs tasks one at a time, in order. After a failure it runs no more. */
export class Inbox {
  readonly #waitingBytes = new Map<number, number>();
  #last: Promise<void> = Promise.resolve();
  #isClosed = false;

  constructor(private readonly fail: (error: unknown) => void) {}

  /** For the baker's own work, which is never dropped. */
  add(task: Task): void {
    this.#last = this.#last
      .then(() => (this.#isClosed ? undefined : task()))
      .catch((error: unknown) => {
        this.#isClosed = true;
        this.fail(error);
      });
  }

  offer(sender: number, bytes: Uint8Array, task: (bytes: Uint8Array) => Promise<void>): void {
    const waiting = (): number => this.#waitingBytes.get(sender) ?? 0;
    const cost = bytes.length + TASK_BYTES;
    if (waiting() + cost > MAX_WAITING_BYTES) return;
    this.#waitingBytes.set(sender, waiting() + cost);
    // A view would keep its whole frame alive.
    const kept = copyBytes(bytes);
    this.add(() => {
      this.#waitingBytes.set(sender, waiting() - cost);
      return task(kept);
    });
  }

  /** Waits for the running task, and drops the rest. */
  close(): Promise<void> {
    this.#isClosed = true;
    return this.#last;
  }
}
