import { HASH_BYTES, toHex } from "@quorate/crypto";
import type {
  Checked,
  Committed,
  FromReplica,
  Hello,
  Limits,
  ToReplica,
} from "@quorate/proto/mempool";
import type { ServiceContext } from "@quorate/runtime";
import { CallError, type Stream, type StreamHandlers } from "@quorate/transport";
import { txHash } from "@quorate/types";
import { Checks } from "./checks.ts";
import type { Entry } from "./entry.ts";
import type { Journal } from "./journal/journal.ts";
import { reap } from "./oldest.ts";
import type { Pool } from "./pool.ts";
import { missedBlocks } from "./refusals.ts";
import { Replica } from "./replica.ts";
import type { Trials } from "./trials.ts";

/** Read again at the start, so that gossip which outlived a restart brings nothing of them back. */
const RECALLED_BLOCKS = 10;

export interface AttachmentEvents {
  attached(): void;
  admitted(entries: readonly Entry[]): void;
  blockWasFull(): void;
}

function limitsOf({ limits }: { limits?: Limits | undefined }): Limits {
  if (!limits) throw new CallError("invalid", "the replica's message names no block limits");
  return limits;
}

/** The mempool's side of the Attach streams: follows the chain, and chooses who checks. */
export class Attachments {
  /** The last height whose transactions were removed. */
  cursor = 0;
  private isFresh = true;
  /** Blocks above the first and up to the second have yet to refill the cache. */
  private recall = { after: 0, last: 0 };
  private limitsHeight = 0;
  private readonly replicas = new Set<Replica>();
  private checks: Checks | undefined;

  constructor(
    private readonly context: Pick<ServiceContext, "config" | "clock" | "logger">,
    private readonly pool: Pool,
    private readonly journal: Journal,
    private readonly trials: Trials,
    private readonly events: AttachmentEvents,
  ) {}

  get hasChecker(): boolean {
    return this.checks !== undefined;
  }

  accept(stream: Stream<ToReplica>): StreamHandlers<FromReplica> {
    let replica: Replica | undefined;
    return {
      message: ({ sum }) => {
        // A kind of message from a later release.
        if (!sum) return;
        if (sum.$case === "hello" && !replica) replica = this.hello(stream, sum.value);
        else if (sum.$case === "hello" || !replica) {
          throw new CallError("invalid", "a replica must say hello first, and only once");
        } else if (sum.$case === "committed") this.committed(replica, sum.value);
        else if (sum.$case === "checked") this.checked(replica, sum.value);
        else replica.send({ $case: "reaped", value: reap(this.pool, limitsOf(sum.value)) });
        this.advance();
      },
      drained: () => replica?.drained(),
      closed: (error) => {
        if (!replica || !this.replicas.delete(replica)) return;
        const fields = { validator: replica.isValidator, error: error?.message };
        this.context.logger.info(fields, "a replica left the mempool");
        if (this.checks?.checker === replica) this.loseChecker();
        this.advance();
      },
    };
  }

  tick(): void {
    for (const replica of this.replicas) replica.tick(this.cursor);
    this.checks?.tick();
    this.advance();
  }

  /** Gives the best replica its next batch, if there is one. */
  advance(): void {
    let best = this.checks?.checker;
    for (const replica of this.replicas) if (!best || replica.rank > best.rank) best = replica;
    if (best && best !== this.checks?.checker) {
      const { recheck } = this.context.config.mempool;
      this.checks = new Checks(best, this.pool, this.trials, recheck);
      const fields = { validator: best.isValidator, height: best.height };
      this.context.logger.info(fields, "the mempool has a new checker");
    }
    this.checks?.sendNext(this.cursor);
  }

  stop(): void {
    this.replicas.clear();
    this.checks = undefined;
  }

  private hello(stream: Stream<ToReplica>, hello: Hello): Replica {
    this.updateLimits(hello.height, limitsOf(hello));
    if (this.isFresh) this.begin(hello.height);
    const replica = new Replica(stream, hello, this.cursor);
    this.replicas.add(replica);
    const { after, last } = this.recall;
    replica.send({ $case: "welcome", value: { cursor: after < last ? after : this.cursor } });
    if (this.pool.pending.size > 0) this.notify([replica]);
    this.events.attached();
    return replica;
  }

  /** Restored transactions may be in any block above the journal's cursor. */
  private begin(height: number): void {
    this.isFresh = false;
    this.cursor = this.pool.pending.size > 0 ? Math.min(this.journal.cursor, height) : height;
    // Before a chain's first block the journal's cursor still says where that block may be.
    if (height > 0 || this.pool.pending.size === 0) this.journal.cursor = this.cursor;
    this.recall = { after: Math.max(this.cursor - RECALLED_BLOCKS, 0), last: this.cursor };
  }

  private follow(block: Committed): void {
    const first = this.cursor + 1;
    this.recall.after = this.recall.last;
    if (!this.pool.commit(block)) this.events.blockWasFull();
    // A replica skips the blocks that it has pruned. A chain may also begin above height one.
    if (block.height > Math.max(first, first === 1 ? this.journal.cursor + 1 : 0))
      this.pool.evictAll(missedBlocks(first, block.height - 1), first === 1);
    this.cursor = block.height;
    this.journal.cursor = block.height;
  }

  private committed(replica: Replica, block: Committed): void {
    const limits = limitsOf(block);
    if (block.txHashes.length % HASH_BYTES !== 0) {
      throw new CallError("invalid", `the hashes of block ${block.height} are cut short`);
    }
    const isNews = block.height > this.cursor;
    if (isNews) {
      this.follow(block);
      this.updateLimits(block.height, limits);
    } else if (block.height > this.recall.after && block.height <= this.recall.last) {
      this.recall.after = block.height;
      this.pool.recall(block);
    }
    const heightBefore = replica.height;
    replica.committed(block.height, this.cursor);
    if (this.checks?.checker === replica && replica.height > heightBefore) this.checks.restart();
    this.notify(isNews ? this.replicas : [replica]);
  }

  private checked(replica: Replica, checked: Checked): void {
    replica.checked(checked);
    if (this.checks?.checker !== replica) return;
    const wasEmpty = this.pool.pending.size === 0;
    const admitted = this.checks.apply(checked, this.context.clock.elapsedMs());
    if (admitted.length === 0) return;
    if (wasEmpty) this.notify(this.replicas);
    this.events.admitted(admitted);
  }

  private loseChecker(): void {
    const banned = this.checks?.abandon();
    this.checks = undefined;
    if (!banned) return;
    const hash = toHex(txHash(banned.tx));
    this.context.logger.warn({ hash }, "dropped a transaction that makes the application hang up");
  }

  private updateLimits(height: number, limits: Limits): void {
    if (height < this.limitsHeight) return;
    this.limitsHeight = height;
    this.pool.setLimits(limits);
  }

  private notify(replicas: Iterable<Replica>): void {
    const notice = { any: this.pool.pending.size > 0, cursor: this.cursor };
    for (const replica of replicas) replica.notify(notice);
  }
}
