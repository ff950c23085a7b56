import { NO_BYTES } from "@quorate/crypto";
import { type Clock, pause } from "@quorate/runtime";
import { Channel, type PeerHandlers, type PeerLink } from "@quorate/transport";
import { InvalidDataError } from "@quorate/types";
import type { Asker } from "../asker.ts";
import { SyncLink } from "../sync-link.ts";

/** Ends one attempt at one snapshot. Another snapshot, or a later attempt, may succeed. */
export class Setback extends Error {}

/** The peers of a node that has no state yet. It only asks, and has nothing to give. */
export class Sources implements PeerHandlers {
  readonly #links = new Map<PeerLink, SyncLink>();
  readonly #stopping = new AbortController();

  constructor(
    private readonly clock: Clock,
    private readonly fail: (error: unknown) => void,
  ) {}

  get all(): Asker[] {
    return [...this.#links.values()].map(({ asker }) => asker);
  }

  get stopped(): AbortSignal {
    return this.#stopping.signal;
  }

  has({ link }: Asker): boolean {
    return this.#links.has(link);
  }

  /** Undefined, with the peer dropped, if the step finds its data invalid. */
  judging<Result>({ link }: Asker, step: () => Result): Result | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      this.ban(link, error.message);
      return undefined;
    }
  }

  ban(link: PeerLink, reason: string): void {
    this.disconnected(link);
    link.ban(reason);
  }

  /** Ends early when the node stops. */
  pause(delayMs: number): Promise<void> {
    return pause(this.clock, delayMs, this.stopped);
  }

  /** Every open question comes back unanswered. */
  stop(): void {
    this.#stopping.abort();
    for (const link of this.#links.keys()) this.disconnected(link);
  }

  connected(link: PeerLink): void {
    if (this.stopped.aborted || !link.node.channels.includes(Channel.sync)) return;
    const later = (work: Promise<unknown>): void => void work.catch(this.fail);
    this.#links.set(link, new SyncLink(link, { clock: this.clock, answer: () => NO_BYTES, later }));
  }

  received(link: PeerLink, channel: Channel, payload: Uint8Array): void {
    const sync = this.#links.get(link);
    if (sync && channel === Channel.sync) this.judging(sync.asker, () => sync.take(payload));
  }

  drained(link: PeerLink): void {
    this.#links.get(link)?.flush();
  }

  disconnected(link: PeerLink): void {
    this.#links.get(link)?.close();
    this.#links.delete(link);
  }
}
