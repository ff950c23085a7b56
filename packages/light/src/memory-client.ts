import { MILLISECOND } from "@quorate/types";
import type { Prover } from "./answers/prover.ts";
import { reportFork } from "./attack/report.ts";
import { pause } from "./deadline.ts";
import { ForkError, ProviderError } from "./errors.ts";
import type { LightBlock } from "./light-block.ts";
import type { Panel, Roles } from "./panel.ts";
import type { Params } from "./rpc/endpoint.ts";
import type { Answer, RpcProvider } from "./rpc/provider.ts";
import {
  isWithinTrustingPeriod,
  requireUnexpired,
  type TrustOptions,
  type TrustRoot,
} from "./trust.ts";
import { verifyHeight } from "./verify.ts";
import { Walk, type WalkOptions } from "./walk.ts";

/** Besides the root and the highest. */
const MAX_KEPT = 64;
const POLL_MS = 250;
/** Several blocks, even of a slow chain. */
const NEXT_BLOCK_POLLS = 30_000 / POLL_MS;

/** A light client that keeps what it trusts in memory, and follows the chain only when asked. */
export class MemoryClient implements Prover {
  readonly #options: WalkOptions;
  readonly #kept = new Map<number, LightBlock>();
  #highest: LightBlock | undefined;
  #fork: ForkError | undefined;

  constructor(
    private readonly panel: Panel<RpcProvider>,
    private readonly root: TrustRoot,
    options: TrustOptions & Partial<WalkOptions>,
  ) {
    this.#options = { now: () => BigInt(Date.now()) * MILLISECOND, ...options };
  }

  async block(height?: number): Promise<LightBlock> {
    try {
      if (this.#fork) throw this.#fork;
      const block = await this.panel.untilOneServes((roles) => this.#verify(roles, height));
      if (this.#fork) throw this.#fork;
      return block;
    } catch (error) {
      if (error instanceof ForkError && !this.#fork) {
        this.#fork = error;
        const { lines } = await reportFork(error, this.#options);
        error.message = [error.message, ...lines].join("\n");
      }
      throw error;
    }
  }

  async blockAfter(height: number): Promise<LightBlock> {
    for (let polls = 0; height >= (this.#highest?.header.height ?? 0); polls++) {
      const latest = (await this.block()).header.height;
      if (latest > height) break;
      if (latest < height || polls === NEXT_BLOCK_POLLS) {
        const { name } = this.panel.primary;
        throw new ProviderError(
          `only block ${height + 1} can prove this, and ${name} is at ${latest}`,
        );
      }
      await pause(POLL_MS, undefined);
    }
    return this.block(height + 1);
  }

  async ask(method: string, params: Params, maxBytes?: number): Promise<Answer> {
    if (this.#fork) throw this.#fork;
    return this.panel.primary.ask(method, params, { maxBytes });
  }

  async #verify({ primary, witnesses }: Roles<RpcProvider>, asked?: number): Promise<LightBlock> {
    const walk = new Walk(primary, this.#options);
    const highest = this.#highest ?? this.#keep(await walk.root(this.root));
    requireUnexpired(highest.header, this.#options, this.#options.now());
    const { chainId, height: known } = highest.header;
    const height = asked ?? Math.max(await primary.latestHeight(undefined, chainId), known);
    const start = this.#nearest(height, highest);
    if (height <= start.header.height) return this.#keep(await walk.backwards(start, height));
    return this.#keep((await verifyHeight(walk, start, height, { providers: witnesses })).block);
  }

  /** The highest unexpired block at or below the height, or else the lowest at or above it. */
  #nearest(height: number, highest: LightBlock): LightBlock {
    const blocks = [...this.#kept.values(), highest].sort(
      (a, b) => a.header.height - b.header.height,
    );
    const now = this.#options.now();
    const below = blocks.findLast(
      ({ header }) => header.height <= height && isWithinTrustingPeriod(header, this.#options, now),
    );
    return below ?? blocks.find(({ header }) => header.height >= height) ?? highest;
  }

  #keep(block: LightBlock): LightBlock {
    const { height } = block.header;
    if (height > (this.#highest?.header.height ?? 0)) this.#highest = block;
    this.#kept.set(height, block);
    const [, oldest] = this.#kept.keys();
    if (this.#kept.size > 1 + MAX_KEPT) this.#kept.delete(oldest as number);
    return block;
  }
}
