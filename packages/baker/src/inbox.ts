import { copyBytes } from "@quorate/crypto";
import type { ServiceContext } from "@quorate/runtime";

/** What one sender may have waiting: several of the longest message. Any more of its are dropped. */
const MAX_WAITING_BYTES = 8 * 1024 * 1024;
/** Roughly what a waiting task costs besides its message, so that tiny ones are bounded too. */
const TASK_BYTES = 1024;
/** More than a correct baker sends in a phase. A flood puts only so many ahead of others' tasks. */
const MAX_IN_LINE = 4;
/** Timers and other senders are heard this often, however many tasks wait. */
const SLICE_MS = 2;

type Task = () => void | Promise<void>;

interface Backlog {
  bytes: number;
  inLine: number;
  /** Each joins the line when one of the same sender's leaves it. */
  readonly aside: Task[];
}

/** Runs tasks one at a time, each sender's in order. After a failure it runs no more. */
export class Inbox {
  readonly #backlogs = new Map<number, Backlog>();
  #last: Promise<void> = Promise.resolve();
  #isClosed = false;
  #sliceEndMs = 0;

  constructor(private readonly context: Pick<ServiceContext, "clock" | "fail">) {}

  /** For the baker's own work, which is never dropped. */
  add(task: Task): void {
    this.#last = this.#last
      .then(() => (this.#isClosed ? undefined : this.#run(task)))
      .catch((error: unknown) => {
        this.#isClosed = true;
        this.context.fail(error);
      });
  }

  offer(sender: number, bytes: Uint8Array, task: (bytes: Uint8Array) => Promise<void>): void {
    const backlog = this.#backlogs.get(sender) ?? { bytes: 0, inLine: 0, aside: [] };
    this.#backlogs.set(sender, backlog);
    const cost = bytes.length + TASK_BYTES;
    if (backlog.bytes + cost > MAX_WAITING_BYTES) return;
    backlog.bytes += cost;
    // A view would keep its whole frame alive.
    const kept = copyBytes(bytes);
    backlog.aside.push(() => {
      backlog.bytes -= cost;
      backlog.inLine--;
      this.#lineUp(backlog);
      return task(kept);
    });
    this.#lineUp(backlog);
  }

  /** Waits for the running task, and drops the rest. */
  close(): Promise<void> {
    this.#isClosed = true;
    return this.#last;
  }

  #lineUp(backlog: Backlog): void {
    const task = backlog.inLine < MAX_IN_LINE && backlog.aside.shift();
    if (!task) return;
    backlog.inLine++;
    this.add(task);
  }

  async #run(task: Task): Promise<void> {
    const { clock } = this.context;
    await task();
    if (clock.elapsedMs() < this.#sliceEndMs) return;
    await new Promise<void>((resume) => clock.after(0, resume));
    this.#sliceEndMs = clock.elapsedMs() + SLICE_MS;
  }
}
