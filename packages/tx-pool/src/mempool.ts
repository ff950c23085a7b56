import { HASH_BYTES, mapKey } from "@quorate/crypto";
import type { TxResult } from "@quorate/proto/abci";
import type { TxBatch } from "@quorate/proto/bus";
import type {
  FlushReply,
  MempoolDefinition,
  SizeReply,
  SubmitReply,
  SubmitRequest,
  TxStatusReply,
} from "@quorate/proto/mempool";
import type { Cancel, ServiceContext } from "@quorate/runtime";
import { type Bus, CallError, type Implementation, topics } from "@quorate/transport";
import { Attachments } from "./attachments.ts";
import { type Caller, NOBODY, ownBytes } from "./entry.ts";
import { boundedReached, Gossip } from "./gossip.ts";
import { Journal } from "./journal/journal.ts";
import { list } from "./oldest.ts";
import { Pool } from "./pool.ts";
import { NO_DISK, NO_REPLICA, tooLarge } from "./refusals.ts";
import { PATIENCE_TICKS, TICK_MS } from "./replica.ts";
import { Submissions } from "./submissions.ts";
import { Trials } from "./trials.ts";

/** Only a page of very large transactions is cut short by this. */
const MAX_LIST_BYTES = 16 * 1024 * 1024;

type Context = Pick<ServiceContext, "config" | "clock" | "disk" | "logger">;

/** The first five are present values. The others count from the start. */
export interface MempoolStats {
  readonly pendingTxs: number;
  readonly pendingBytes: number;
  readonly uncheckedTxs: number;
  readonly cursor: number;
  readonly journalBytes: number;
  readonly admitted: number;
  readonly rechecked: number;
  readonly evicted: number;
  readonly reannounced: number;
  readonly refused: Readonly<Record<string, number>>;
}

/** Listens to the bus from `open` until `stop`. The caller serves `calls`. */
export class Mempool {
  readonly calls: Implementation<typeof MempoolDefinition> = {
    submit: (request) => this.submit(request),
    size: () => this.size(),
    list: ({ limit }) => ({ txs: list(this.pool, limit, MAX_LIST_BYTES), ...this.size() }),
    txStatus: ({ hash }) => this.txStatus(hash),
    trial: ({ tx }) => this.trial(tx),
    flush: () => this.flush(),
    attach: (stream) => this.attachments.accept(stream),
  };
  private readonly pool: Pool;
  private readonly submissions: Submissions;
  private readonly trials = new Trials();
  private readonly attachments: Attachments;
  private readonly gossip: Gossip | undefined;
  private readonly unsubscribe: Cancel;
  private cancelTick: Cancel;

  static async open(context: Context, bus: Bus): Promise<Mempool> {
    return new Mempool(context, bus, await Journal.open(context));
  }

  private constructor(
    private readonly context: Context,
    bus: Bus,
    private readonly journal: Journal,
  ) {
    const { mempool: config } = context.config;
    this.pool = new Pool(config, journal);
    const txs = this.pool.pending.size;
    if (txs > 0) context.logger.info({ txs }, "restored transactions from the journal");
    this.submissions = new Submissions(config.size, journal);
    this.gossip = config.broadcast ? new Gossip(this.pool, bus, context.clock) : undefined;
    this.attachments = new Attachments(context, this.pool, journal, this.trials, {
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
      journalBytes: this.journal.bytes,
      reannounced: this.gossip?.repeated ?? 0,
    };
  }

  async stop(): Promise<void> {
    this.unsubscribe();
    this.cancelTick();
    this.attachments.stop();
    const error = new CallError("unavailable", "the mempool is stopping");
    for (const submission of this.submissions.all())
      if (!submission.isAnswered) submission.fail(error);
    for (const trial of this.trials.waiting) this.trials.end(trial, error);
    await this.journal.close();
  }

  private size(): SizeReply {
    return { count: this.pool.pending.size, bytes: this.pool.pendingBytes };
  }

  private txStatus(hash: Uint8Array): TxStatusReply {
    if (hash.length !== HASH_BYTES) {
      throw new CallError("invalid", `a hash has ${HASH_BYTES} bytes, but got ${hash.length}`);
    }
    return { fate: this.pool.fateOf(mapKey(hash)), cursor: this.journal.cursor };
  }

  private trial(tx: Uint8Array): Promise<TxResult> {
    const { mempool: config } = this.context.config;
    if (tx.length > config.maxTxBytes) throw new CallError("invalid", tooLarge(tx, config).message);
    const result = this.trials.begin(ownBytes(tx));
    this.attachments.advance();
    return result;
  }

  private async flush(): Promise<FlushReply> {
    this.pool.flush();
    const isSaved = await new Promise<boolean>((resolve) => this.journal.save(resolve));
    if (!isSaved) throw new CallError("exhausted", NO_DISK.message);
    return {};
  }

  private submit({ txs, skipResults }: SubmitRequest): Promise<SubmitReply> {
    const submission = this.submissions.begin(txs.length, skipResults);
    this.pool.enqueue(
      { txs, keys: [], reached: NOBODY },
      submission,
      !skipResults || !this.hasChecker,
    );
    if (submission.isAnswered) submission.finish();
    this.attachments.advance();
    return submission.reply;
  }

  private receive(batch: TxBatch): void {
    this.pool.enqueue({ ...batch, reached: boundedReached(batch.reached) });
    this.attachments.advance();
  }

  private tick(): void {
    this.cancelTick = this.context.clock.after(TICK_MS, () => this.tick());
    this.journal.tick();
    this.trials.tick(this.hasChecker);
    this.attachments.tick();
    if (this.hasChecker) this.gossip?.tick();
    else this.turnAwayStranded();
  }

  /** Calls that want no results were waiting only for a replica. */
  private acknowledgeQueued(): void {
    for (const submission of this.submissions.all()) submission.strandedTicks = 0;
    for (const entry of this.pool.unchecked.values()) {
      if (entry.submission?.skipResults) this.pool.acknowledge(entry);
    }
  }

  private turnAwayStranded(): void {
    const stranded = new Set<Caller | undefined>();
    for (const submission of this.submissions.all()) {
      if (submission.isAnswered || ++submission.strandedTicks <= PATIENCE_TICKS) continue;
      stranded.add(submission);
      // Failing a call that has some results would hide that those transactions are pending.
      if (!submission.hasResults) submission.fail(new CallError("unavailable", NO_REPLICA.message));
    }
    if (stranded.size === 0) return;
    for (const entry of this.pool.unchecked.values()) {
      if (stranded.has(entry.submission)) this.pool.refuse(entry, NO_REPLICA);
    }
    this.pool.history.trim();
  }
}
