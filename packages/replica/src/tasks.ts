/** The replica's work in the background. The first failure ends all of it. */
export class Tasks {
  #queue: Promise<void> = Promise.resolve();
  #ended = false;

  constructor(private readonly onFailure: (error: unknown) => void) {}

  get ended(): boolean {
    return this.#ended;
  }

  /** Runs the task after those queued before it. A round queues at most four, a height one more. */
  inTurn(task: () => Promise<void>): void {
    this.#queue = this.#queue.then(() => (this.#ended ? undefined : task())).catch(this.fail);
  }

  /** For work that runs beside the queue. */
  readonly watch = (work: Promise<unknown>): void => {
    work.catch(this.fail);
  };

  readonly fail = (error: unknown): void => {
    if (this.#ended) return;
    this.#ended = true;
    this.onFailure(error);
  };

  /** Lets the running task finish, and starts no other. */
  end(): Promise<void> {
    this.#ended = true;
    return this.#queue;
  }
}
