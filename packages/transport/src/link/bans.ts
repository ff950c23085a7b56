import type { Clock } from "@quorate/runtime";

export const BAN_MS = 10 * 60_000;
/** Ids cost nothing to make, so beyond this many the oldest ban is forgotten. */
const MAX_BANS = 4096;

/** The nodes that are refused for a while. */
export class Bans {
  private readonly endsMs = new Map<string, number>();

  constructor(private readonly clock: Clock) {}

  add(id: string, lengthMs: number): void {
    this.endsMs.delete(id);
    this.endsMs.set(id, this.clock.elapsedMs() + lengthMs);
    const [oldest = id] = this.endsMs.keys();
    if (this.endsMs.size > MAX_BANS) this.endsMs.delete(oldest);
  }

  has(id: string): boolean {
    return (this.endsMs.get(id) ?? -Infinity) > this.clock.elapsedMs();
  }

  current(): { readonly id: string; readonly leftMs: number }[] {
    const nowMs = this.clock.elapsedMs();
    return [...this.endsMs].flatMap(([id, endMs]) =>
      endMs > nowMs ? { id, leftMs: endMs - nowMs } : [],
    );
  }
}
