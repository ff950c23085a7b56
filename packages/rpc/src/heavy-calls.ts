import type { Clock } from "@quorate/runtime";
import { RpcError } from "./errors.ts";
import type { Exchange } from "./exchange.ts";

/** Encoding uses the one thread, so more at once would cost memory and gain no speed. */
const MAX_RUNNING = 4;
const MAX_WAIT_MS = 10_000;
/** Answers that other clients have yet to read: about five of the largest default blocks. */
const MAX_HELD_ANSWER_BYTES = 160 * 1024 * 1024;

/** Lets heavy calls take turns. The queue holds a few calls for each open request. */
export class HeavyCalls {
  private running = 0;
  private readonly waiting = new Set<() => void>();

  constructor(private readonly clock: Clock) {}

  async run<Value>(exchange: Exchange, work: () => Value | Promise<Value>): Promise<Value> {
    if (this.running < MAX_RUNNING) this.running++;
    else await this.turn(exchange);
    try {
      if (exchange.othersAnswerBytes > MAX_HELD_ANSWER_BYTES) {
        const held = `${MAX_HELD_ANSWER_BYTES} bytes of answers that clients have not read`;
        throw new RpcError(`the server is busy: it holds ${held}; try again later`);
      }
      return await work();
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.running--;
    }
  }

  private turn(exchange: Exchange): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(start);
        cancelTimer();
        cancelGone();
      };
      const start = (): void => {
        leave();
        resolve();
      };
      const giveUp = (): void => {
        leave();
        const why = `other large reads kept this one waiting for ${MAX_WAIT_MS} ms`;
        reject(new RpcError(`the server is busy: ${why}; try again later`));
      };
      const cancelTimer = this.clock.after(MAX_WAIT_MS, giveUp);
      const cancelGone = exchange.onGone(giveUp);
      this.waiting.add(start);
    });
  }
}
