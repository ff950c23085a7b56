import {
  type Check,
  type FromReplica,
  type Limits,
  MempoolDefinition,
  type Pending,
  type Reaped,
  type ToReplica,
} from "@quorate/proto/mempool";
import type { Cancel, Clock, ConsensusConfig, Logger } from "@quorate/runtime";
import type { Site, Stream, StreamHandlers } from "@quorate/transport";
import type { AppConnection } from "../app/connection.ts";
import type { ChainReader } from "../chain/reader.ts";
import type { ChainState } from "../chain/state.ts";
import { limitsOf } from "../duties/build-block.ts";
import type { RecentTxs } from "../gossip/recent-txs.ts";
import { keepDialling } from "./redial.ts";

export interface MempoolLinkPorts {
  readonly site: Site;
  readonly clock: Clock;
  readonly config: ConsensusConfig;
  readonly logger: Logger;
  readonly app: AppConnection;
  readonly store: ChainReader;
  readonly recent: RecentTxs;
  readonly maxTxBytes: number;
  readonly isValidator: boolean;
  state(): ChainState;
  later(work: Promise<unknown>): void;
  changed(): void;
}

/** One stream's life. */
interface Attachment {
  readonly stream: Stream<FromReplica>;
  /** The last height that the mempool has been told of. Undefined until it has said its cursor. */
  told: number | undefined;
  isCongested: boolean;
  pending: Pending | undefined;
  /** Set while a reap is unanswered, even past its deadline. */
  reaped: ((reaped: Reaped) => void) | undefined;
}

const NOTHING: Reaped = { txs: [], keys: [] };

/** Room for the largest transaction, with its framing. */
function leastReapBytes(maxTxBytes: number): number {
  return maxTxBytes + 8;
}

/** The replica's end of the mempool's stream. Consensus goes on without it, with empty blocks. */
export class MempoolLink {
  #attachment: Attachment | undefined;

  #reapBytes: number;

  constructor(private readonly ports: MempoolLinkPorts) {
    this.#reapBytes = 4 * leastReapBytes(ports.maxTxBytes);
  }

  start(): Cancel {
    const { attach } = this.ports.site.connect(MempoolDefinition);
    return keepDialling(this.ports.clock, attach, (stream) => this.#attach(stream));
  }

  /** Undefined until the mempool has heard of the last block. */
  get hasPending(): boolean | undefined {
    const pending = this.#attachment?.pending;
    return pending && pending.cursor >= this.ports.state().lastHeight ? pending.any : undefined;
  }

  /** Tells the mempool of each block that it has not heard of, as fast as it listens. */
  announceBlocks(): void {
    const attachment = this.#attachment;
    if (attachment?.told === undefined) return;
    const { store } = this.ports;
    const state = this.ports.state();
    while (!attachment.isCongested) {
      const height = Math.max(attachment.told + 1, store.firstBlock);
      if (height > state.lastHeight) return;
      const { hashes: txHashes, failed } = store.outcomes(height);
      const value = { height, txHashes, failed, limits: limitsOf(state) };
      attachment.told = height;
      attachment.isCongested = !attachment.stream.send({ sum: { $case: "committed", value } });
    }
  }

  /**
   * Gives no transactions when the mempool is away, behind or too slow. Each failed round halves the
   * block, which on slow links would otherwise grow with the pool faster than the timeouts do.
   */
  async reap(limits: Limits, round: number): Promise<Reaped> {
    const { clock, config, logger } = this.ports;
    const attachment = this.#attachment;
    if (attachment?.told !== this.ports.state().lastHeight || attachment.reaped) return NOTHING;
    const halved = Math.floor(this.#reapBytes / 2 ** round);
    const maxBytes = Math.min(
      limits.maxBytes,
      Math.max(halved, leastReapBytes(this.ports.maxTxBytes)),
    );
    const startMs = clock.elapsedMs();
    return new Promise((resolve) => {
      const cancel = clock.after(config.timeoutReapMs, () => {
        logger.warn("the mempool did not answer in time, so this block has no transactions");
        resolve(NOTHING);
      });
      attachment.reaped = (reaped) => {
        attachment.reaped = undefined;
        cancel();
        this.#resize(maxBytes, reaped.txs, clock.elapsedMs() - startMs);
        resolve(reaped);
      };
      attachment.stream.send({
        sum: { $case: "reap", value: { limits: { ...limits, maxBytes } } },
      });
    });
  }

  /** On an overloaded site a smaller block that comes in time beats a full one that never does. */
  #resize(askedBytes: number, txs: readonly Uint8Array[], tookMs: number): void {
    const bytes = txs.reduce((sum, tx) => sum + tx.length, 0);
    const { config, maxTxBytes } = this.ports;
    if (tookMs > config.timeoutReapMs / 4) {
      this.#reapBytes = Math.max(Math.floor(bytes / 2), leastReapBytes(maxTxBytes));
    } else if (2 * bytes > askedBytes || (bytes === 0 && this.hasPending)) {
      this.#reapBytes = 2 * askedBytes;
    }
  }

  #attach(stream: Stream<FromReplica>): StreamHandlers<ToReplica> {
    const { isValidator: validator, logger } = this.ports;
    const state = this.ports.state();
    const attachment: Attachment = {
      stream,
      told: undefined,
      isCongested: false,
      pending: undefined,
      reaped: undefined,
    };
    this.#attachment = attachment;
    const hello = { validator, height: state.lastHeight, limits: limitsOf(state) };
    stream.send({ sum: { $case: "hello", value: hello } });
    return {
      message: ({ sum }) => this.#receive(attachment, sum, hello.height),
      drained: () => {
        attachment.isCongested = false;
        this.announceBlocks();
      },
      closed: (error) => {
        this.#attachment = undefined;
        attachment.reaped?.(NOTHING);
        if (error && attachment.told !== undefined) {
          logger.warn({ why: error.message }, "lost the mempool");
        }
      },
    };
  }

  #receive(attachment: Attachment, sum: ToReplica["sum"], helloHeight: number): void {
    switch (sum?.$case) {
      case "welcome":
        attachment.told = Math.min(sum.value.cursor, helloHeight);
        this.announceBlocks();
        break;
      case "check":
        this.ports.recent.add(sum.value.keys, sum.value.txs);
        this.ports.later(this.#check(attachment, sum.value));
        break;
      case "reaped":
        attachment.reaped?.(sum.value);
        break;
      case "pending":
        attachment.pending = sum.value;
        this.ports.changed();
        break;
    }
  }

  async #check({ stream }: Attachment, request: Check): Promise<void> {
    const value = await this.ports.app.check(request);
    stream.send({ sum: { $case: "checked", value } });
  }
}
