import type { StatusReply } from "@quorate/proto/chain";
import type { BlockMeta } from "@quorate/proto/types";
import type { Clock } from "@quorate/runtime";
import type { Endpoint } from "../call-rules.ts";
import { CallError } from "../calls.ts";

/** Far longer than a status takes. A slower replica is not waited for again until it answers. */
const PATIENCE_MS = 1000;
const PROBE_DEADLINE_MS = 10_000;
/** For silent replicas when no other answers. Short, since the next round waits for this one. */
const LAST_RESORT_MS = 3000;
/** A replica's history counts this long after its last answer, so that a restart prunes no index. */
const HISTORY_KEPT_MS = 600_000;

export interface Answer {
  readonly endpoint: Endpoint;
  readonly status: StatusReply;
}

export interface Findings {
  /** At least one. Highest first, and equals in the order of the config. */
  readonly answers: readonly Answer[];
  /** No client of the site can have been told of a higher block, as far as can be known. */
  readonly needed: number;
  /** The lowest block of any replica. */
  readonly earliest: BlockMeta | undefined;
  /** The lowest at which any replica has halted, even one that has gone out of reach since. */
  readonly forkHeight: number | undefined;
}

interface Replica {
  readonly endpoint: Endpoint;
  isSilent: boolean;
  probes: number;
  lastStatus?: StatusReply;
  history?: { readonly earliest: BlockMeta | undefined; readonly heardMs: number };
}

export function heightOf(meta: BlockMeta | undefined): number {
  return meta?.header?.height ?? 0;
}

/** Asks all of a site's replicas how far they are. */
export class Survey {
  private readonly replicas: readonly Replica[];
  /** The highest height heard of, and the highest since the current round began. */
  private heard = 0;
  private heardLately = 0;
  private current: Promise<unknown> = Promise.resolve();
  private next: Promise<Findings> | undefined;

  /** `askWitness` gives the height that some other service has seen, or zero. */
  constructor(
    endpoints: readonly Endpoint[],
    private readonly askWitness: () => Promise<number>,
    private readonly clock: Clock,
  ) {
    this.replicas = endpoints.map((endpoint) => ({ endpoint, isSilent: false, probes: 0 }));
  }

  hear(height: number): void {
    this.heard = Math.max(this.heard, height);
    this.heardLately = Math.max(this.heardLately, height);
  }

  /** Of a round that starts after this call. All who call meanwhile share it. */
  take(): Promise<Findings> {
    if (this.next) return this.next;
    const round = this.current.then(() => {
      this.next = undefined;
      return this.round();
    });
    this.next = round;
    this.current = round.catch(() => {});
    return round;
  }

  private async round(): Promise<Findings> {
    this.heardLately = 0;
    const heardBefore = this.heard;
    const asked = this.replicas.filter(({ isSilent, probes }) => !isSilent || probes === 0);
    const spared = this.replicas.filter((replica) => !asked.includes(replica));
    const answers = await this.gather(asked, PROBE_DEADLINE_MS).catch((error: unknown) => {
      if (spared.length === 0) throw error;
      return this.gather(spared, LAST_RESORT_MS);
    });
    let needed = 0;
    if (answers.length === this.replicas.length) {
      // With everyone there, hearsay is not needed. Dropping it lets a chain be reset.
      this.heard = this.heardLately;
    } else {
      needed = Math.max(heardBefore, await this.askWitness());
    }
    const since = this.clock.elapsedMs() - HISTORY_KEPT_MS;
    const [earliest] = this.replicas
      .flatMap(({ history }) => (history && history.heardMs > since && history.earliest) || [])
      .sort((a, b) => heightOf(a) - heightOf(b));
    answers.sort((a, b) => heightOf(b.status.latest) - heightOf(a.status.latest));
    return { answers, needed, earliest, forkHeight: this.forkHeight(answers) };
  }

  private forkHeight(answers: readonly Answer[]): number | undefined {
    // A recovery changes the chain id, and so ends what an absent replica once said.
    const chainIds = answers.map(({ status }) => status.chainId);
    const heights = this.replicas.flatMap(({ lastStatus }) =>
      lastStatus && chainIds.includes(lastStatus.chainId) ? lastStatus.forkHeight || [] : [],
    );
    return heights.length > 0 ? Math.min(...heights) : undefined;
  }

  private gather(asked: readonly Replica[], deadlineMs: number): Promise<Answer[]> {
    const waiting = new Set(asked);
    const answers = new Map<Replica, Answer>();
    let failure = new CallError("unavailable", "no replica of the site answers");
    return new Promise((resolve, reject) => {
      function endIfComplete(): void {
        if ([...waiting].some(({ isSilent }) => !isSilent || answers.size === 0)) return;
        cancelTimer();
        if (answers.size === 0) reject(failure);
        else resolve(asked.flatMap((replica) => answers.get(replica) ?? []));
      }
      const cancelTimer = this.clock.after(PATIENCE_MS, () => {
        for (const replica of waiting) replica.isSilent = true;
        endIfComplete();
      });
      for (const replica of asked) {
        void this.probe(replica, deadlineMs).then((outcome) => {
          if (outcome instanceof CallError) failure = outcome;
          else answers.set(replica, { endpoint: replica.endpoint, status: outcome });
          waiting.delete(replica);
          endIfComplete();
        });
      }
      endIfComplete();
    });
  }

  private async probe(replica: Replica, deadlineMs: number): Promise<StatusReply | CallError> {
    replica.probes++;
    try {
      const status = (await replica.endpoint.call("status", {}, deadlineMs)) as StatusReply;
      replica.isSilent = false;
      replica.lastStatus = status;
      replica.history = { earliest: status.earliest, heardMs: this.clock.elapsedMs() };
      this.hear(heightOf(status.latest));
      return status;
    } catch (error) {
      return error as CallError;
    } finally {
      replica.probes--;
    }
  }
}
