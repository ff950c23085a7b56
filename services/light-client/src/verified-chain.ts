import { equalBytes } from "@quorate/crypto";
import {
  type Answer,
  type LightBlock,
  LightClientError,
  type Prover,
  pause,
  withDeadline,
} from "@quorate/light";
import { commitHash } from "@quorate/types";
import type { Follower, Parts } from "./follower.ts";
import { Limiter } from "./limiter.ts";
import { nearestTrusted } from "./nearest.ts";
import { RecentJobs } from "./recent-jobs.ts";

/** Clients choose the heights, so these bound what they can make us ask of the providers. */
const MAX_RUNNING = 4;
const MAX_QUEUED = 256;
const MAX_ASKING = 32;
/** For the header that proves a result: several blocks, even of a slow chain. */
const NEXT_BLOCK_MS = 30_000;
const POLL_MS = 100;
const JOB_DEADLINE_MS = 60_000;
/** A client asks for a height's commit, and then for each page of its validators. */
const MAX_REMEMBERED = 64;

/** The chain is idle, which is nobody's fault. */
export class NoNextBlock extends LightClientError {}

/** Any height of the chain: from the store, or verified on demand. */
export class VerifiedChain implements Prover {
  readonly #asking = new Limiter(MAX_ASKING, MAX_QUEUED);
  readonly #limiter = new Limiter(MAX_RUNNING, MAX_QUEUED);
  readonly #blocks = new RecentJobs<LightBlock>(MAX_REMEMBERED);
  readonly #compared = new RecentJobs<LightBlock>(MAX_REMEMBERED);

  constructor(
    private readonly parts: Parts,
    private readonly follower: Follower,
  ) {}

  /** Without a height, the latest. */
  async block(height: number | undefined): Promise<LightBlock> {
    if (height === undefined) return this.follower.latest();
    await this.#reach(height);
    const { store, checker } = this.parts;
    const verify = (signal: AbortSignal): Promise<LightBlock> => {
      const start = nearestTrusted(store, height, checker.sources.options);
      return checker.verify(start, height, signal);
    };
    return store.get(height) ?? this.#blocks.get(height, () => this.#limited(verify));
  }

  async blockAfter(height: number): Promise<LightBlock> {
    const { context, signal } = this.parts;
    await this.#reach(height);
    const endMs = context.clock.elapsedMs() + NEXT_BLOCK_MS;
    while ((await this.follower.highest()).header.height === height) {
      if (signal.aborted || context.clock.elapsedMs() > endMs) {
        this.follower.requireFollowing();
        throw new NoNextBlock(`only block ${height + 1} can prove this, and it has not come`);
      }
      await pause(POLL_MS, signal, context.clock.after.bind(context.clock));
      await this.follower.refreshUnlessFresh();
    }
    return this.block(height + 1);
  }

  async ask(
    method: string,
    params: Readonly<Record<string, unknown>>,
    maxBytes?: number,
  ): Promise<Answer> {
    const { checker, signal } = this.parts;
    checker.requireNoFork();
    const answer = await this.#asking.run(() =>
      checker.sources.panel.primary.ask(method, params, { signal, maxBytes }),
    );
    checker.requireNoFork();
    return answer;
  }

  /** As `block`, and a witness has the same proposer priorities. */
  async blockWithPriorities(height: number | undefined): Promise<LightBlock> {
    const { checker } = this.parts;
    const block = await this.block(height);
    const compared = await this.#compared.get(block.header.height, async () => {
      await this.#limited((signal) => checker.comparePriorities(block, signal));
      return block;
    });
    checker.requireNoFork();
    return compared;
  }

  earliest(): LightBlock | undefined {
    return this.parts.store.earliest();
  }

  /** True only when a stored next header proves that this is the commit which the chain keeps. */
  isCanonical({ header, commit }: LightBlock): boolean {
    const next = this.parts.store.get(header.height + 1);
    return next !== undefined && equalBytes(next.header.lastCommitHash, commitHash(commit));
  }

  async settled(): Promise<void> {
    await Promise.all([this.#blocks.settled(), this.#compared.settled()]);
  }

  /** Refreshes twice at most: the first may have begun before the height existed. */
  async #reach(height: number): Promise<void> {
    for (let refreshes = 0; ; refreshes++) {
      const highest = (await this.follower.highest()).header.height;
      if (height <= highest) return;
      if (refreshes > 0) this.follower.requireFollowing();
      if (refreshes === 2) {
        // CometBFT's light client knows a node that is behind by these words.
        throw new LightClientError(
          `height ${height} must be less than or equal to the current blockchain height ${highest}`,
        );
      }
      await this.follower.refresh();
    }
  }

  #limited<Result>(job: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    return this.#limiter.run(() => withDeadline(JOB_DEADLINE_MS, this.parts.signal, job));
  }
}
