import { LightClientError } from "@quorate/light";

/** Runs a few jobs at once, queues a bounded number in order, and refuses the rest. */
export class Limiter {
  readonly #queue: (() => void)[] = [];
  #running = 0;

  constructor(
    private readonly maxRunning: number,
    private readonly maxQueued: number,
  ) {}

  async run<Result>(job: () => Promise<Result>): Promise<Result> {
    if (this.#running < this.maxRunning) this.#running++;
    else if (this.#queue.length < this.maxQueued)
      await new Promise<void>((go) => this.#queue.push(go));
    else throw new LightClientError("too many requests wait for the primary; try again later");
    try {
      return await job();
    } finally {
      const next = this.#queue.shift();
      if (next) next();
      else this.#running--;
    }
  }
}
