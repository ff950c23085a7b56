import { HASH_BYTES } from "@quorate/crypto";
import { MempoolDefinition } from "@quorate/proto/mempool";
import type { Clock } from "@quorate/runtime";
import { topics } from "../bus.ts";
import type { Endpoint } from "../call-rules.ts";
import { CallError } from "../calls.ts";
import type { Site } from "../site.ts";
import { failover } from "./failover.ts";
import { FORK_CALLS } from "./fork-calls.ts";
import { type Answer, type Findings, heightOf, Survey } from "./survey.ts";

/** A replica that lags a lost one gets this long to catch up, before the read is refused. */
const CATCH_UP_MS = 3000;
const CATCH_UP_POLL_MS = 20;
const WITNESS_DEADLINE_MS = 500;

/** The methods of `Chain` that tell of committed blocks, and those of them that may name one. */
const BY_HEIGHT = new Set(["block", "commit", "results", "validators", "params"]);
const OF_TIP = new Set(["status", "blockMetas", "appInfo", "appQuery", "committedEvidence"]);

function hasCode(error: unknown, code: CallError["code"]): boolean {
  return error instanceof CallError && error.code === code;
}

/** Reads the chain from whichever replica is furthest, so that no read undoes an earlier one. */
export class FreshestReplica implements Endpoint {
  private readonly inOrder: Endpoint;
  private readonly survey: Survey;

  constructor(
    endpoints: readonly Endpoint[],
    site: Pick<Site, "bus" | "connect">,
    private readonly clock: Clock,
  ) {
    const askMempool = (): Promise<number> =>
      site
        .connect(MempoolDefinition)
        .txStatus({ hash: new Uint8Array(HASH_BYTES) }, { deadlineMs: WITNESS_DEADLINE_MS })
        .then(({ cursor }) => cursor)
        .catch(() => 0);
    this.inOrder = failover(endpoints, clock);
    this.survey = new Survey(endpoints, askMempool, clock);
    site.bus.subscribe(topics.blockCommitted, ({ height }) => this.survey.hear(height));
  }

  readonly open: Endpoint["open"] = (method, handlers) => this.inOrder.open(method, handlers);

  async call(method: string, request: unknown, deadlineMs: number): Promise<unknown> {
    const endsMs = this.clock.elapsedMs() + deadlineMs;
    const fromAll = FORK_CALLS.get(method);
    if (fromAll) {
      return fromAll(await this.surveyBy(endsMs), ({ endpoint }) =>
        endpoint.call(method, request, this.leftMs(endsMs)),
      );
    }
    if (!BY_HEIGHT.has(method) && !OF_TIP.has(method)) {
      return this.inOrder.call(method, request, deadlineMs);
    }
    if (BY_HEIGHT.has(method) && (request as { height: number }).height !== 0) {
      return this.fromAny(method, request, endsMs);
    }
    try {
      return await this.fromFurthest(method, request, endsMs);
    } catch (error) {
      // The furthest may have gone between the survey and the read.
      if (!(error instanceof Interrupted)) throw error;
      return this.fromFurthest(method, request, endsMs);
    }
  }

  private leftMs(endsMs: number): number {
    return Math.max(1, endsMs - this.clock.elapsedMs());
  }

  /** Short of a fork a block is the same everywhere, so only "not found" needs a second opinion. */
  private async fromAny(method: string, request: unknown, endsMs: number): Promise<unknown> {
    try {
      return await this.inOrder.call(method, request, this.leftMs(endsMs));
    } catch (error) {
      if (!hasCode(error, "not-found")) throw error;
    }
    let refusal: unknown;
    for (const { endpoint } of (await this.upToDate(endsMs)).answers) {
      try {
        return await endpoint.call(method, request, this.leftMs(endsMs));
      } catch (error) {
        if (!hasCode(error, "not-found")) throw error;
        refusal ??= error;
      }
    }
    throw refusal;
  }

  private async fromFurthest(method: string, request: unknown, endsMs: number): Promise<unknown> {
    const { answers, earliest, forkHeight } = await this.upToDate(endsMs);
    const { status } = answers[0] as Answer;
    if (method === "status") return { ...status, earliest: status.latest && earliest, forkHeight };
    const { first = Number.POSITIVE_INFINITY } = request as { first?: number };
    const holders = answers.filter((answer) => heightOf(answer.status.earliest) <= first);
    const able = holders.length > 0 ? holders : answers;
    const top = heightOf(able[0]?.status.latest);
    const furthest = able.filter((answer) => heightOf(answer.status.latest) === top);
    const endpoints = furthest.map(({ endpoint }) => endpoint);
    try {
      return await failover(endpoints, this.clock).call(method, request, this.leftMs(endsMs));
    } catch (error) {
      throw hasCode(error, "unavailable") ? new Interrupted(error as CallError) : error;
    }
  }

  /** Waits until some replica has every block that was known of when the call came. */
  private async upToDate(endsMs: number): Promise<Findings> {
    const { clock } = this;
    const givesUpMs = clock.elapsedMs() + Math.min(CATCH_UP_MS, this.leftMs(endsMs) * 0.8);
    for (let needed = Number.POSITIVE_INFINITY; ; ) {
      const findings = await this.surveyBy(endsMs);
      needed = Math.min(needed, findings.needed);
      const height = heightOf(findings.answers[0]?.status.latest);
      // A halted replica will never catch up, and what it has must still be read.
      if (height >= needed || findings.forkHeight !== undefined) return findings;
      if (clock.elapsedMs() >= givesUpMs) {
        const lag = `the furthest that answers is at height ${height}, and the site at ${needed}`;
        throw new CallError("unavailable", `a replica is out of reach; ${lag}`);
      }
      await new Promise<void>((resolve) => clock.after(CATCH_UP_POLL_MS, resolve));
    }
  }

  private surveyBy(endsMs: number): Promise<Findings> {
    return new Promise((resolve, reject) => {
      const cancel = this.clock.after(this.leftMs(endsMs), () => {
        reject(new CallError("deadline", "no replica gave its status"));
      });
      void this.survey.take().then(resolve, reject).then(cancel);
    });
  }
}

class Interrupted extends CallError {
  constructor({ code, message }: CallError) {
    super(code, message);
  }
}
