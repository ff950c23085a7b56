import type { RoundCursor, RoundEvent, RoundEventsReply } from "@quorate/proto/chain";

/** About 16,000 votes without extensions. Beyond it the older half goes, and readers are told. */
const MAX_BYTES = 8 * 1024 * 1024;
const BYTES_PER_EVENT = 512;

function sizeOf({ vote }: RoundEvent): number {
  return BYTES_PER_EVENT + (vote?.extension.length ?? 0);
}

/** The latest events, for any number of readers that each keep their own place. */
export class Recording {
  readonly #events: RoundEvent[] = [];
  #dropped = 0;
  #bytes = 0;

  constructor(private readonly name: string) {}

  add(event: RoundEvent): void {
    this.#events.push(event);
    this.#bytes += sizeOf(event);
    if (this.#bytes <= MAX_BYTES) return;
    for (const old of this.#events.splice(0, Math.ceil(this.#events.length / 2))) {
      this.#bytes -= sizeOf(old);
      this.#dropped++;
    }
  }

  after({ recording, next }: RoundCursor): RoundEventsReply {
    const isKept = recording === this.name && next >= this.#dropped;
    return {
      events: isKept ? this.#events.slice(next - this.#dropped) : [],
      cursor: { recording: this.name, next: this.#dropped + this.#events.length },
      missed: !isKept && recording !== "",
    };
  }
}
