import { type RpcProvider, withDeadline } from "@quorate/light";
import type { Clock } from "@quorate/runtime";
import { type Header, MILLISECOND } from "@quorate/types";
import type { Sources } from "./checker.ts";

/** Several blocks, even of a slow chain. */
const LONGEST_STALL_MS = 30_000;
/** With a short trusting period, this many primaries can be tried before it ends. */
const TRIES_PER_PERIOD = 10n;
const ANSWER_MS = 2000;

/** A primary that answers, but with nothing new, would otherwise let trust run out. */
export class StallWatch {
  readonly #limitMs: number;
  #height = 0;
  #sinceMs: number;

  constructor(
    private readonly sources: Sources,
    private readonly clock: Clock,
    private readonly signal: AbortSignal,
  ) {
    const shareNs = sources.options.trustingPeriodNs / TRIES_PER_PERIOD;
    this.#limitMs = Math.min(LONGEST_STALL_MS, Number(shareNs / MILLISECOND));
    this.#sinceMs = clock.elapsedMs();
  }

  /** An old header is no progress, or a primary could stay by handing out the past slowly. */
  reached({ height, time }: Header): void {
    if (height <= this.#height) return;
    this.#height = height;
    const ageMs = Number((this.clock.now() - time) / MILLISECOND);
    if (ageMs < this.#limitMs) this.#sinceMs = this.clock.elapsedMs();
  }

  async replaceStalledPrimary(): Promise<void> {
    const { panel } = this.sources;
    if (this.#height === 0 || this.clock.elapsedMs() - this.#sinceMs < this.#limitMs) return;
    this.#sinceMs = this.clock.elapsedMs();
    const heightOf = (witness: RpcProvider): Promise<number> =>
      withDeadline(ANSWER_MS, this.signal, (signal) => witness.latestHeight(signal)).catch(() => 0);
    const heights = await Promise.all(panel.witnesses.map(heightOf));
    // The first and not the highest, so that they take turns whatever a liar claims.
    const ahead = panel.witnesses[heights.findIndex((height) => height > this.#height)];
    if (ahead) panel.promote(ahead, `${panel.primary.name} has stalled at height ${this.#height}`);
  }
}
