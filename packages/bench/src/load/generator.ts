import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { LatencySample } from "../window.ts";
import { Allowance } from "./allowance.ts";
import { type Answer, type RpcClient, reasonOf } from "./rpc-client.ts";
import { Transactions } from "./transactions.ts";

/** Enough that a site's time to answer does not set the pace. */
const SENDERS_PER_SITE = 16;
/** A refused sender waits, twice as long each time, but well under CometBFT's commit wait. */
const FIRST_BACKOFF_MS = 20;
const MAX_BACKOFF_MS = 320;
/** Keeps a site's open samples under the 100 subscribers that CometBFT allows. */
export const TXS_PER_SAMPLE = 100;
/** Both engines' default `rpc.timeout_broadcast_tx_commit`. */
const COMMIT_WAIT_MS = 10_000;
const MAX_REASONS = 10;

export interface LoadOptions {
  readonly inFlight: number;
  readonly batch: number;
}

interface Checked {
  readonly code: number;
}

/**
 * A closed loop: sends with `broadcast_tx_sync` while the allowance lasts. One transaction in
 * `TXS_PER_SAMPLE` goes by `broadcast_tx_commit` instead, and its wait is a latency sample.
 */
export class LoadGenerator {
  readonly samples: LatencySample[] = [];
  /** Counts by reason. Past `MAX_REASONS`, new ones count as "other". */
  readonly refusals = new Map<string, number>();
  readonly allowance: Allowance;
  private readonly transactions = new Transactions();
  private readonly openSamples = new Set<Promise<void>>();
  private txsSinceSample = 0;
  private fail: (error: unknown) => void = () => {};

  constructor(
    private readonly sites: readonly RpcClient[],
    private readonly options: LoadOptions,
  ) {
    this.allowance = new Allowance(options.inFlight);
  }

  /** Rejects if a request gets no answer, which leaves the number in flight unknown. */
  run(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      this.fail = reject;
      once(signal, "abort").then(() => resolve());
      for (let sender = 0; sender < SENDERS_PER_SITE; sender++) {
        for (const site of this.sites) this.send(site, signal).catch(reject);
      }
    });
  }

  /** Resolves when each sample that is open now has its answer. */
  async samplesAnswered(): Promise<void> {
    await Promise.all(this.openSamples);
  }

  private async send(site: RpcClient, signal: AbortSignal): Promise<void> {
    const { batch } = this.options;
    let backoffMs = FIRST_BACKOFF_MS;
    for (;;) {
      await this.allowance.take(batch);
      if (signal.aborted) return;
      const txs: string[] = [];
      for (let index = 0; index < batch; index++) {
        const tx = this.transactions.nextBase64();
        this.txsSinceSample = (this.txsSinceSample + 1) % TXS_PER_SAMPLE;
        if (this.txsSinceSample === 0) this.openSample(site, tx);
        else txs.push(tx);
      }
      if (txs.length === 0 || (await this.offer(site, txs))) {
        backoffMs = FIRST_BACKOFF_MS;
      } else {
        await sleep(backoffMs);
        backoffMs = Math.min(2 * backoffMs, MAX_BACKOFF_MS);
      }
    }
  }

  /** Says whether the site took them all. */
  private async offer(site: RpcClient, txs: readonly string[]): Promise<boolean> {
    const answers = await site.broadcast<Checked>("broadcast_tx_sync", txs);
    const refused = answers.filter(({ result }) => result?.code !== 0);
    const txsPerAnswer = txs.length / answers.length;
    for (const answer of refused) this.refuse(answer, txsPerAnswer);
    return refused.length === 0;
  }

  private openSample(site: RpcClient, tx: string): void {
    const sample: Promise<void> = this.sample(site, tx)
      .catch(this.fail)
      .finally(() => this.openSamples.delete(sample));
    this.openSamples.add(sample);
  }

  private async sample(site: RpcClient, tx: string): Promise<void> {
    const sentAtMs = performance.now();
    const isOverdue = (): boolean => performance.now() - sentAtMs >= COMMIT_WAIT_MS;
    const answer = await site
      .ask<{ check_tx: Checked }>("broadcast_tx_commit", { tx })
      .catch((error: unknown) => {
        // CometBFT hangs up on a request that it has not answered a second after that wait.
        if (!isOverdue()) throw error;
      });
    const committed = answer?.result?.check_tx.code === 0;
    // After a timeout the transaction is still pending, so it is no refusal.
    if (!answer || committed || reasonOf(answer).includes("timed out waiting")) {
      this.samples.push({ sentAtMs, answeredAtMs: performance.now(), committed });
    } else {
      this.refuse({ error: answer.error, result: answer.result?.check_tx }, 1);
    }
  }

  private refuse(answer: Answer<Checked>, count: number): void {
    const { result } = answer;
    const kind = result
      ? `CheckTx gave code ${result.code}`
      : reasonOf(answer).replace(/\b[0-9A-F]{64}\b|\d+/g, "N");
    const reason = this.refusals.has(kind) || this.refusals.size < MAX_REASONS ? kind : "other";
    this.refusals.set(reason, (this.refusals.get(reason) ?? 0) + count);
    this.allowance.refund(count);
  }
}
