import type { Cancel, Clock } from "@quorate/runtime";
import { type Bus, topics } from "@quorate/transport";
import { type Chain, QUICK } from "../upstream.ts";

/** What a lost announcement costs a subscriber. */
const POLL_MS = 250;

/** Knows which blocks the site has. It asks only while it has listeners. */
export class Tip {
  /** Both are zero before the first block. */
  earliest = 0;
  latest = 0;
  private readonly listeners = new Set<() => void>();
  private isPolling = false;
  private wasAnnounced = false;
  private cancelTimer: Cancel | undefined;
  readonly stop: Cancel;

  constructor(
    private readonly chain: Chain,
    bus: Bus,
    private readonly clock: Clock,
  ) {
    this.stop = bus.subscribe(topics.blockCommitted, ({ height }) => {
      if (height <= this.latest || this.listeners.size === 0) return;
      this.wasAnnounced = true;
      void this.poll();
    });
  }

  get hasListeners(): boolean {
    return this.listeners.size > 0;
  }

  listen(listener: () => void): Cancel {
    this.listeners.add(listener);
    if (this.listeners.size === 1) this.schedule();
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size === 0) this.cancelTimer?.();
    };
  }

  async refresh(): Promise<void> {
    const { earliest, latest } = await this.chain.status({}, QUICK);
    this.earliest = earliest?.header?.height ?? this.earliest;
    const height = latest?.header?.height ?? 0;
    // A replica may have been rolled back or reset since anyone last listened.
    if (height <= this.latest && this.hasListeners) return;
    this.latest = height;
    for (const listener of this.listeners) listener();
  }

  private schedule(): void {
    this.cancelTimer?.();
    if (this.listeners.size === 0) return;
    this.cancelTimer = this.clock.after(this.wasAnnounced ? 0 : POLL_MS, () => void this.poll());
  }

  private async poll(): Promise<void> {
    if (this.isPolling) return;
    this.isPolling = true;
    this.wasAnnounced = false;
    // Subscribers wait for a replica that is away, and lose nothing by it.
    await this.refresh().catch(() => {});
    this.isPolling = false;
    this.schedule();
  }
}
