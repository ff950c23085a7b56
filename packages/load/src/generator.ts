import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Allowance } from "./allowance.ts";
import { type Checked, refusalOf, refusalsIn } from "./answers.ts";
import { Batches } from "./batches.ts";
import { Reasons } from "./reasons.ts";
import { type RpcClient, reasonOf } from "./rpc-client.ts";
import { onSchedule } from "./schedule.ts";
import { Transactions } from "./transactions.ts";
import type { LatencySample } from "./window.ts";

/** In a closed loop. Enough that a site's time to answer does not set the pace. */
const SENDERS_PER_SITE = 16;
/** In an open loop. Well under the 900 connections that CometBFT allows. */
const MAX_OPEN_BATCHES_PER_SITE = 256;
const MAX_OPEN_BYTES = 256 * 1024 * 1024;
/** A refused sender waits, twice as long each time, but well under CometBFT's commit wait. */
const FIRST_BACKOFF_MS = 20;
const MAX_BACKOFF_MS = 320;
/** Both engines' default `rpc.timeout_broadcast_tx_commit`. */
const COMMIT_WAIT_MS = 10_000;

/** A closed loop keeps a number uncommitted. An open one sends on time, whatever the answers. */
export type Pace = { readonly inFlight: number } | { readonly rate: number };

export interface LoadOptions {
  readonly pace: Pace;
  readonly txBytes: number;
  /** Transactions to a request. */
  readonly batch: number;
  /** Transactions that go alone, to be timed. They are part of a rate, and beside a limit. */
  readonly samplesPerSecond: number;
}

/** Sends batches by `broadcast_tx_sync`, and latency samples by `broadcast_tx_commit`. */
export class LoadGenerator {
  readonly samples: LatencySample[] = [];
  readonly refusals = new Reasons();
  /** Transactions whose request got no proper answer. */
  readonly failures = new Reasons();
  readonly allowance: Allowance;
  sentTxs = 0;
  /** Due in an open loop, but their site had too many requests unanswered. */
  unsentTxs = 0;
  private readonly transactions: Transactions;
  private readonly batches: Batches;
  private readonly open = new Set<Promise<unknown>>();

  constructor(
    private readonly sites: readonly RpcClient[],
    private readonly options: LoadOptions,
  ) {
    const { pace, txBytes, batch } = options;
    this.allowance = new Allowance("inFlight" in pace ? pace.inFlight : Number.POSITIVE_INFINITY);
    this.transactions = new Transactions(txBytes);
    this.batches = new Batches(this.transactions, batch);
  }

  async run(signal: AbortSignal): Promise<void> {
    const { pace, samplesPerSecond } = this.options;
    const sampleRate = Math.min(samplesPerSecond, "rate" in pace ? pace.rate : samplesPerSecond);
    await Promise.all([
      "rate" in pace ? this.openLoop(pace.rate - sampleRate, signal) : this.closedLoop(signal),
      onSchedule(sampleRate, signal, (slot, dueAtMs) => {
        this.track(this.sample(this.sites[slot % this.sites.length] as RpcClient, dueAtMs));
      }),
    ]);
  }

  /** Resolves when each request that is open now has ended. */
  async answered(): Promise<void> {
    await Promise.all(this.open);
  }

  private track<Value>(request: Promise<Value>): Promise<Value> {
    const tracked = request.finally(() => this.open.delete(tracked));
    this.open.add(tracked);
    return tracked;
  }

  private async closedLoop(signal: AbortSignal): Promise<void> {
    const senders = Array.from({ length: SENDERS_PER_SITE }, () => this.sites).flat();
    // A sender that waits for its turn never learns of the end.
    await Promise.race([once(signal, "abort"), ...senders.map((site) => this.send(site, signal))]);
  }

  private async send(site: RpcClient, signal: AbortSignal): Promise<void> {
    let backoffMs = FIRST_BACKOFF_MS;
    for (;;) {
      await this.allowance.take(this.options.batch);
      if (signal.aborted) return this.allowance.refund(this.options.batch);
      if (await this.track(this.offer(site))) {
        backoffMs = FIRST_BACKOFF_MS;
      } else {
        await sleep(backoffMs);
        backoffMs = Math.min(2 * backoffMs, MAX_BACKOFF_MS);
      }
    }
  }

  private openLoop(rate: number, signal: AbortSignal): Promise<void> {
    const { batch, txBytes } = this.options;
    const lanes = this.sites.map((site) => ({ site, open: 0 }));
    const fitting = MAX_OPEN_BYTES / (lanes.length * batch * txBytes);
    const maxOpen = Math.min(MAX_OPEN_BATCHES_PER_SITE, fitting);
    return onSchedule(rate / batch, signal, (slot) => {
      const lane = lanes[slot % lanes.length] as (typeof lanes)[number];
      if (lane.open >= maxOpen) {
        this.unsentTxs += batch;
        return;
      }
      lane.open++;
      this.allowance.take(batch);
      this.track(this.offer(lane.site).then(() => lane.open--));
    });
  }

  /** Says whether the site took the whole batch. */
  private async offer(site: RpcClient): Promise<boolean> {
    const { batch } = this.options;
    const body = this.batches.next();
    this.sentTxs += batch;
    try {
      const refusals = refusalsIn(await site.post(body), batch);
      // A node may refuse a request of which it has read only a part.
      if (refusals.length < batch) this.batches.recycle(body);
      for (const reason of refusals) this.refusals.add(reason);
      this.allowance.refund(refusals.length);
      return refusals.length === 0;
    } catch (error) {
      this.failures.add((error as Error).message, batch);
      this.allowance.refund(batch);
      return false;
    }
  }

  private async sample(site: RpcClient, dueAtMs: number): Promise<void> {
    const record = (committed: boolean): void => {
      this.samples.push({ dueAtMs, answeredAtMs: performance.now(), committed });
    };
    const release = this.allowance.takeBeside();
    this.sentTxs++;
    try {
      const params = { tx: this.transactions.nextBase64() };
      const answer = await site.ask<{ check_tx?: Checked }>("broadcast_tx_commit", params);
      const refusal = refusalOf({ error: answer.error, result: answer.result?.check_tx });
      // After a timeout the transaction is still pending, so it is no refusal.
      if (!refusal || reasonOf(answer).includes("timed out waiting")) return record(!refusal);
      this.refusals.add(refusal);
      this.allowance.refund(1);
    } catch (error) {
      // CometBFT hangs up on a request that it has not answered a second after that wait.
      if (performance.now() - dueAtMs >= COMMIT_WAIT_MS) return record(false);
      this.failures.add((error as Error).message);
      this.allowance.refund(1);
    } finally {
      release();
    }
  }
}
