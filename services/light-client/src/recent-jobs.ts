/** Runs a job once per height: shares it while it runs, and remembers the latest successes. */
export class RecentJobs<Result> {
  readonly #running = new Map<number, Promise<Result>>();
  readonly #done = new Map<number, Result>();

  constructor(private readonly maxRemembered: number) {}

  async get(height: number, job: () => Promise<Result>): Promise<Result> {
    if (this.#done.has(height)) return this.#done.get(height) as Result;
    const running = this.#running.get(height) ?? this.#run(height, job());
    this.#running.set(height, running);
    return running;
  }

  async settled(): Promise<void> {
    await Promise.allSettled(this.#running.values());
  }

  async #run(height: number, started: Promise<Result>): Promise<Result> {
    try {
      const result = await started;
      this.#done.set(height, result);
      const [oldest] = this.#done.keys();
      if (this.#done.size > this.maxRemembered) this.#done.delete(oldest as number);
      return result;
    } finally {
      this.#running.delete(height);
    }
  }
}
