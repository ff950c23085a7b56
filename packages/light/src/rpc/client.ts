import { pause, withDeadline } from "../deadline.ts";
import { type Endpoint, type Params, requestOf } from "./endpoint.ts";
import { MAX_RESPONSE_BYTES, quote, type Reply, readReply } from "./reply.ts";

export interface RetryOptions {
  /** For one attempt, up to the last byte of its answer. */
  readonly timeoutMs: number;
  readonly attempts: number;
  /** Doubles after each attempt. */
  readonly firstPauseMs: number;
}

/** A provider's `Retry-After` is honoured up to this. */
const LONGEST_PAUSE_MS = 5000;

/** Enough to wait for a transaction's block, or to send a full one. */
const POST_TIMEOUT_MS = 30_000;

export interface CallLimits {
  readonly signal?: AbortSignal | undefined;
  readonly maxBytes?: number | undefined;
}

function describe(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(describe).join("; ");
  if (!(error instanceof Error)) return String(error);
  // Node's fetch says only "fetch failed", and keeps the reason in the cause.
  return error.cause === undefined ? error.message : describe(error.cause);
}

/** Calls by GET, or by POST once that has worked where GET did not. */
export class RpcClient {
  #verb: "GET" | "POST" = "GET";

  constructor(
    private readonly endpoint: Endpoint,
    private readonly options: RetryOptions,
  ) {}

  /** A node that is a block behind answers with an error, so errors are retried too. */
  async call(method: string, params: Params, signal: AbortSignal | undefined): Promise<Reply> {
    for (let attempt = 1; ; attempt++) {
      const reply = await this.#attempt(method, params, signal);
      if ("result" in reply || reply.remedy !== "retry") return reply;
      if (attempt >= this.options.attempts) return reply;
      const backoffMs = this.options.firstPauseMs * 2 ** (attempt - 1);
      await pause(Math.min(Math.max(backoffMs, reply.retryAfterMs ?? 0), LONGEST_PAUSE_MS), signal);
      if (signal?.aborted) return reply;
    }
  }

  /** Once, by POST: an error may be the very answer, and a second call may not be harmless. */
  post(method: string, params: Params, { signal, maxBytes }: CallLimits): Promise<Reply> {
    const request = requestOf(this.endpoint, "POST", method, params);
    return this.#send(request, signal, POST_TIMEOUT_MS, maxBytes);
  }

  async #attempt(method: string, params: Params, signal: AbortSignal | undefined): Promise<Reply> {
    const verb = this.#verb;
    const reply = await this.#send(requestOf(this.endpoint, verb, method, params), signal);
    if ("result" in reply || reply.remedy !== "post" || verb === "POST") return reply;
    const posted = await this.#send(requestOf(this.endpoint, "POST", method, params), signal);
    if ("result" in posted) this.#verb = "POST";
    return posted;
  }

  async #send(
    [url, init]: [URL, RequestInit],
    parent: AbortSignal | undefined,
    timeoutMs = this.options.timeoutMs,
    maxBytes = MAX_RESPONSE_BYTES,
  ): Promise<Reply> {
    try {
      return await withDeadline(timeoutMs, parent, async (signal) =>
        // A provider must not be able to point this process at another host.
        readReply(await fetch(url, { ...init, signal, redirect: "manual" }), maxBytes),
      );
    } catch (error) {
      return { problem: quote(describe(error)), remedy: "retry" };
    }
  }
}
