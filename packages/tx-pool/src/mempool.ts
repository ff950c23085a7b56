import type { TxBatch } from "@quorate/proto/bus";
import type { MempoolDefinition, SubmitReply, SubmitRequest } from "@quorate/proto/mempool";
import type { Cancel, ServiceContext } from "@quorate/runtime";
import { type Bus, CallError, type Implementation, topics } from "@quorate/transport";
import { Attachments } from "./attachments.ts";
import { type Caller, NOBODY } from "./entry.ts";
import { boundedReached, Gossip } from "./gossip.ts";
import { Pool } from "./pool.ts";
import { NO_REPLICA } from "./refusals.ts";
import { PATIENCE_TICKS, TICK_MS } from "./replica.ts";
import { Submissions } from "./submissions.ts";

/** The first four are present values. The others count from the start. */
export interface MempoolStats {
  readonly pendingTxs: number;
  readonly pendingBytes: number;
  readonly uncheckedTxs: number;
  readonly cursor: number;
  readonly admitted: number;
  readonly rechecked: number;
  readonly evicted: number;
  readonly reannounced: number;
  readonly checkerSwitches: number;
  readonly refused: Readonly<Record<string, number>>;
}

/** Listens to the bus from its construction until `stop`. The caller serves `calls`. */
export class Mempool {
  readonly calls: Implementation<typeof MempoolDefinition> = {
    submit: (request) => this.submit(request),
    size: () => ({ count: this.pool.pending.size, bytes: this.pool.pendingBytes }),
    attach: (stream) => this.attachments.accept(stream),
  };
  private readonly pool: Pool;
  private readonly submissions: Submissions;
  private readonly attachments: Attachments;
  private readonly gossip: Gossip | undefined;
  private readonly unsubscribe: Cancel;
  private cancelTick: Cancel;

  constructor(
    private readonly context: Pick<ServiceContext, "config" | "clock" | "logger">,
    bus: Bus,
  ) {
    const { mempool: config } = context.config;
    this.pool = new Pool(config);
    this.submissions = new Submissions(config.size);
    this.gossip = config.broadcast ? new Gossip(this.pool, bus, context.clock) : undefined;
    this.attachments = new Attachments(context, this.pool, {
      attached: () => this.acknowledgeQueued(),
      admitted: (entries) => {
        this.gossip?.announce(entries);
        for (const entry of entries) entry.reached = NOBODY;
      },
      blockWasFull: () => this.gossip?.blockWasFull(),
    });
    this.unsubscribe = bus.subscribe(topics.txsReceived, (batch) => this.receive(batch));
    this.cancelTick = context.clock.after(TICK_MS, () => this.tick());
  }

  get hasChecker(): boolean {
    return this.attachments.hasChecker;
  }

  stats(): MempoolStats {
    const { pool, attachments } = this;
    return {
      ...pool.totals,
      refused: { ...pool.totals.refused },
      pendingTxs: pool.pending.size,
      pendingBytes: pool.pendingBytes,
      uncheckedTxs: pool.unchecked.size,
      cursor: attachments.cursor,
      reannounced: this.gossip?.repeated ?? 0,
      checkerSwitches: attachments.switches,
    };
  }

  stop(): void {
    this.unsubscribe();
    this.cancelTick();
    this.attachments.stop();
    const error = new CallError("unavailable", "the mempool is stopping");
    for (const submission of this.submissions.all()) submission.fail(error);
  }

  private submit({ txs, skipResults }: SubmitRequest): Promise<SubmitReply> {
    const submission = this.submissions.begin(txs.length, skipResults);
    this.pool.enqueue(txs, NOBODY, submission, !skipResults || !this.hasChecker);
    if (submission.isAnswered) submission.finish();
    this.attachments.advance();
    return submission.reply;
  }

  private receive({ txs, reached }: TxBatch): void {
    this.pool.enqueue(txs, boundedReached(reached));
    this.attachments.advance();
  }

  private tick(): void {
    this.cancelTick = this.context.clock.after(TICK_MS, () => this.tick());
    this.attachments.tick();
    if (this.hasChecker) this.gossip?.tick();
    else this.turnAwayStranded();
  }

  /** Calls that want no results were waiting only for a replica. */
  private acknowledgeQueued(): void {
    for (const submission of this.submissions.all()) submission.strandedTicks = 0;
    for (const entry of this.pool.unchecked.values()) {
      if (entry.submission?.skipResults) entry.submission.answer(entry, "");
    }
  }

  private turnAwayStranded(): void {
    const stranded = new Set<Caller | undefined>();
    for (const submission of this.submissions.all()) {
      if (++submission.strandedTicks <= PATIENCE_TICKS) continue;
      stranded.add(submission);
      // Failing a call that has some results would hide that those transactions are pending.
      if (!submission.hasResults) submission.fail(new CallError("unavailable", NO_REPLICA.message));
    }
    if (stranded.size === 0) return;
    for (const entry of this.pool.unchecked.values()) {
      if (stranded.has(entry.submission)) this.pool.refuse(entry, NO_REPLICA);
    }
  }
}
