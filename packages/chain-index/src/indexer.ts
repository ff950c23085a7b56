import { ChainDefinition, type StatusReply } from "@quorate/proto/chain";
import { type Cancel, messageOf, type Readiness, type ServiceContext } from "@quorate/runtime";
import { CallError, type Site, topics } from "@quorate/transport";
import { Gauge } from "prom-client";
import { Follower, heightOf } from "./follower.ts";
import { Source } from "./source.ts";
import { IndexStore, type View } from "./store/index-store.ts";
import { Tidier } from "./tidier.ts";
import { Pacer, Refusal } from "./work.ts";

/** Unless a reader waits, blocks gather for this long, so that fast ones share a write. */
const GATHER_MS = 250;
/** What a lost announcement costs while nobody reads. */
const POLL_MS = 1000;
/** A reader waits this long for the index. One that has been behind for longer refuses at once. */
const PATIENCE_MS = 5000;
const SHARE = 0.5;

interface Reader {
  /** The replica's height at some moment after the reader came. */
  target?: number;
  settle(outcome: View | Error): void;
}

/** Keeps the index up with the site's replica, which need not be up yet. */
export class Indexer {
  private readonly chain: Source;
  private readonly follower: Follower;
  private readonly tidier: Tidier;
  private readonly readers = new Set<Reader>();
  private readonly unsubscribe: Cancel;
  private readonly heightGauge: Gauge;
  private latest = 0;
  private behindSinceMs: number | undefined;
  /** Why the last step failed, if it did. */
  private hindrance: string | undefined;
  private running: Promise<void> | undefined;
  private dueMs = Number.POSITIVE_INFINITY;
  private cancelTimer: Cancel | undefined;
  private isStopped = false;

  private constructor(
    private readonly index: IndexStore,
    private readonly context: ServiceContext,
    site: Site,
  ) {
    const { clock, logger, config, metrics } = context;
    const chain = new Source(site.connect(ChainDefinition));
    const tidier = new Tidier(index, clock, (error) => this.failed(error));
    const check = (): void => {
      if (this.isStopped) throw new Refusal("the gateway is stopping");
    };
    const pacer = new Pacer(clock, check, SHARE);
    const hasEvents = config.txIndex.indexer !== "null";
    this.follower = new Follower({ chain, index, tidier, pacer, logger, hasEvents });
    this.chain = chain;
    this.tidier = tidier;
    const name = "quorate_index_height";
    this.heightGauge =
      (metrics.getSingleMetric(name) as Gauge | undefined) ??
      new Gauge({ name, help: "The latest indexed height.", registers: [metrics] });
    this.unsubscribe = site.bus.subscribe(topics.blockCommitted, () => this.runIn(GATHER_MS));
    this.runIn(0);
  }

  static async start(context: ServiceContext, site: Site): Promise<Indexer> {
    return new Indexer(await IndexStore.open(context.disk), context, site);
  }

  /** Gives `use` the index with every block that the replica had when this was called. */
  async read<Result>(use: (view: View) => Promise<Result>): Promise<Result> {
    const view = await this.currentView();
    try {
      return await use(view);
    } finally {
      view.release();
    }
  }

  /** Whatever was read from the replica under an earlier revision may be wrong now. */
  get revision(): number {
    return this.index.revision;
  }

  readiness(): Readiness {
    const behindMs = this.context.clock.elapsedMs() - (this.behindSinceMs ?? Infinity);
    return behindMs > PATIENCE_MS ? { ready: false, why: this.whyBehind() } : { ready: true };
  }

  /** Refuses all readers from now on. */
  dismiss(): void {
    this.isStopped = true;
    this.unsubscribe();
    this.cancelTimer?.();
    this.chain.abandon();
    for (const reader of this.readers) reader.settle(new Refusal("the gateway is stopping"));
  }

  async stop(): Promise<void> {
    this.dismiss();
    await this.running;
    await this.tidier.halt();
    await this.index.close();
  }

  private whyBehind(): string {
    const progress = `the index has reached height ${this.follower.height} of ${this.latest}`;
    return this.hindrance ? `${progress}: ${this.hindrance}` : progress;
  }

  private currentView(): Promise<View> {
    const behind = (): Refusal => new Refusal(`${this.whyBehind()}; try again later`);
    return new Promise((resolve, reject) => {
      if (this.isStopped) throw new Refusal("the gateway is stopping");
      if (!this.readiness().ready) throw behind();
      const reader: Reader = {
        settle: (outcome) => {
          this.readers.delete(reader);
          cancelTimer();
          if (outcome instanceof Error) reject(outcome);
          else resolve(outcome);
        },
      };
      const cancelTimer = this.context.clock.after(PATIENCE_MS, () => {
        const silence = new CallError("deadline", `no status within ${PATIENCE_MS} ms`);
        reader.settle(reader.target === undefined ? silence : behind());
      });
      this.readers.add(reader);
      this.runIn(0);
    });
  }

  private runIn(delayMs: number): void {
    const { clock } = this.context;
    const dueMs = clock.elapsedMs() + delayMs;
    if (dueMs >= this.dueMs) return;
    this.dueMs = dueMs;
    this.schedule();
  }

  private schedule(): void {
    if (this.running || this.isStopped) return;
    const { clock } = this.context;
    this.cancelTimer?.();
    this.cancelTimer = clock.after(Math.max(0, this.dueMs - clock.elapsedMs()), () => {
      this.dueMs = clock.elapsedMs() + POLL_MS;
      this.running = this.round().then(() => {
        this.running = undefined;
        this.schedule();
      });
    });
  }

  private async round(): Promise<void> {
    const { follower, context } = this;
    const newcomers = [...this.readers].filter(({ target }) => target === undefined);
    try {
      const status = await this.status(newcomers);
      this.latest = heightOf(status.latest);
      for (const reader of newcomers) reader.target = this.latest;
      this.behindSinceMs ??= context.clock.elapsedMs();
      await follower.step(status);
    } catch (error) {
      follower.isInDoubt = true;
      this.failed(error);
      this.runIn(GATHER_MS);
      return;
    }
    this.hindrance = undefined;
    this.heightGauge.set(follower.height);
    if (follower.height >= this.latest) this.behindSinceMs = undefined;
    else this.runIn(0);
    for (const reader of this.readers) {
      if (reader.target === undefined) continue;
      if (follower.height < Math.min(reader.target, this.latest)) continue;
      reader.settle(this.index.view(follower.height));
    }
    this.tidier.start();
  }

  private status(newcomers: readonly Reader[]): Promise<StatusReply> {
    return this.chain.status().catch((error: Error) => {
      for (const reader of newcomers) reader.settle(error);
      throw error;
    });
  }

  private failed(error: unknown): void {
    const why = messageOf(error);
    // The gateway's readiness already tells of an absent replica.
    const isNews = why !== this.hindrance && !(error instanceof CallError) && !this.isStopped;
    if (isNews) this.context.logger.error({ err: error }, "indexing failed");
    this.hindrance = why;
  }
}
