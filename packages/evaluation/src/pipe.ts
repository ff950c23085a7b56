import { Channel } from "@quorate/transport";

const BY_PRIORITY: readonly Channel[] = Object.values(Channel);

/** Limited bandwidth. A message waits for those of its own channel and of the channels before it. */
export class Pipe {
  readonly #freeAtMs = BY_PRIORITY.map(() => 0);

  constructor(private readonly bytesPerSecond: number) {}

  /** When the message's last byte has passed. Those that it overtakes keep the times they were given. */
  pass(channel: Channel, bytes: number, atMs: number): number {
    const free = this.#freeAtMs;
    const rank = BY_PRIORITY.indexOf(channel);
    const takesMs = (1000 * bytes) / this.bytesPerSecond;
    for (let lower = rank; lower < free.length; lower++) {
      free[lower] = Math.max(free[lower] as number, atMs) + takesMs;
    }
    return free[rank] as number;
  }
}
