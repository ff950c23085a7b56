import {
  type LightBlock,
  LightClientError,
  type Roles,
  type RpcProvider,
  requireUnexpired,
  TrustExpiredError,
  type TrustRoot,
  VerificationError,
} from "@quorate/light";
import {
  type Cancel,
  messageOf,
  type Readiness,
  type ServiceContext,
  UserError,
} from "@quorate/runtime";
import { required, SECOND } from "@quorate/types";
import type { Checker } from "./checker.ts";
import { genesisRoot } from "./genesis-root.ts";
import type { LightMetrics } from "./metrics.ts";
import { nearestTrusted } from "./nearest.ts";
import { StallWatch } from "./stall-watch.ts";
import { requireSameRoot, type StartPlan } from "./start-plan.ts";
import { STORE_PATH, type TrustedStore } from "./trusted-store.ts";

/** An idle chain makes a block a second. */
const FOLLOW_INTERVAL_MS = 1000;
/** Requests for the latest block this close together share one question to the primary. */
const FRESH_MS = 100;
const REPEAT_WARNING_MS = 30_000;
/** A long sequential catch-up is stored this often, so that a restart does not repeat it. */
const SEQUENTIAL_STRIDE = 1000;

export interface Parts {
  readonly context: ServiceContext;
  readonly store: TrustedStore;
  readonly checker: Checker;
  readonly metrics: LightMetrics;
  /** Aborts when the service stops. */
  readonly signal: AbortSignal;
}

/** Keeps the store's highest block level with the primary. The only writer of blocks. */
export class Follower {
  readonly #stalls: StallWatch;
  #plan: StartPlan;
  #refreshing: Promise<void> | undefined;
  #refreshedMs = Number.NEGATIVE_INFINITY;
  #warnedMs = Number.NEGATIVE_INFINITY;
  #problem: string | undefined = "waiting for the primary's first answer";
  #hasFailed = false;
  #cancelTimer: Cancel | undefined;

  constructor(
    private readonly parts: Parts,
    plan: StartPlan,
  ) {
    this.#plan = plan;
    this.#stalls = new StallWatch(parts.checker.sources, parts.context.clock, parts.signal);
    // Trust runs out while the primary is away, which is when it most needs watching.
    const latest = parts.store.latest();
    if (latest) this.#report(latest);
  }

  async follow(): Promise<void> {
    const { context, checker, signal } = this.parts;
    await this.refresh();
    if (signal.aborted || this.#hasFailed) return;
    if (checker.halt !== undefined) return context.logger.error("%s", checker.halt);
    this.#cancelTimer = context.clock.after(FOLLOW_INTERVAL_MS, () => void this.follow());
  }

  /** Call once the signal has aborted. */
  async stop(): Promise<void> {
    this.#cancelTimer?.();
    await this.#refreshing;
  }

  readiness(): Readiness {
    const why = this.parts.checker.halt ?? this.#problem;
    return why === undefined ? { ready: true } : { ready: false, why };
  }

  /** Joins the refresh that is under way, if there is one. Never rejects. */
  refresh(): Promise<void> {
    this.#refreshing ??= this.#attempt().finally(() => {
      this.#refreshing = undefined;
      this.#refreshedMs = this.parts.context.clock.elapsedMs();
    });
    return this.#refreshing;
  }

  async refreshUnlessFresh(): Promise<void> {
    if (this.parts.context.clock.elapsedMs() - this.#refreshedMs >= FRESH_MS) await this.refresh();
  }

  /** The chain's latest block, or an error: an old block is never passed off as the latest. */
  async latest(): Promise<LightBlock> {
    await this.refreshUnlessFresh();
    this.requireFollowing();
    return this.highest();
  }

  requireFollowing(): void {
    const state = this.readiness();
    if (!state.ready) throw new LightClientError(state.why);
  }

  /** The store's highest block. Throws unless the store may be served. */
  async highest(): Promise<LightBlock> {
    const { store, checker } = this.parts;
    if (this.#plan.action !== "resume") await this.refresh();
    if (this.#plan.action !== "resume") throw new LightClientError(checker.halt ?? this.#problem);
    checker.requireNoFork();
    const block = required(store.latest(), "the trusted block");
    const { options } = checker.sources;
    requireUnexpired(block.header, options, options.now());
    return block;
  }

  async #attempt(): Promise<void> {
    const { context, checker, signal } = this.parts;
    if (signal.aborted || this.#hasFailed || checker.halt !== undefined) return;
    try {
      await this.#stalls.replaceStalledPrimary();
      await checker.sources.panel.untilOneServes(async (roles) => {
        if (this.#plan.action !== "resume") await this.#carryOut(this.#plan, roles);
        await this.#advance(roles);
      });
      if (this.#problem !== undefined) context.logger.info("following the chain");
      this.#problem = undefined;
    } catch (error) {
      this.#noteFailure(error);
    }
  }

  async #carryOut(
    plan: Exclude<StartPlan, { action: "resume" }>,
    roles: Roles<RpcProvider>,
  ): Promise<void> {
    const isGenesis = plan.action === "begin";
    const root = isGenesis
      ? await genesisRoot(plan.first, roles.primary, this.parts.signal)
      : plan.root;
    try {
      await (plan.action === "compare" ? this.#compare(root, roles) : this.#adopt(root, roles));
    } catch (error) {
      if (!(error instanceof TrustExpiredError)) throw error;
      throw new UserError(
        `light.${isGenesis ? "trust_genesis" : "trust_height"}: ${error.message}`,
      );
    }
    this.#plan = { action: "resume" };
  }

  async #adopt(root: TrustRoot, roles: Roles<RpcProvider>): Promise<void> {
    const { store, checker, signal, context } = this.parts;
    await store.restartFrom(root, await checker.root(root, signal, roles));
    context.logger.info({ height: root.height }, "verified the trust root");
  }

  async #compare(root: TrustRoot, roles: Roles<RpcProvider>): Promise<void> {
    const { store, checker, signal, context } = this.parts;
    const start = nearestTrusted(store, root.height, checker.sources.options);
    const { commit } = await checker.verify(start, root.height, signal, roles);
    requireSameRoot(root, commit.blockId.hash, context.disk.locate(STORE_PATH));
    await store.recordRoot(root);
  }

  async #advance(roles: Roles<RpcProvider>): Promise<void> {
    const { store, checker, signal, context } = this.parts;
    let trusted = await this.highest();
    this.#measure(trusted);
    const latest = await roles.primary.latestHeight(signal, trusted.header.chainId);
    const stride = checker.sources.options.mode === "sequential" ? SEQUENTIAL_STRIDE : Infinity;
    while (trusted.header.height < latest) {
      const height = Math.min(latest, trusted.header.height + stride);
      trusted = await checker.verify(trusted, height, signal, roles);
      await store.append(trusted);
      this.#measure(trusted);
      context.logger.debug({ height }, "verified a header");
    }
  }

  #measure(block: LightBlock): void {
    this.#stalls.reached(block.header);
    this.#report(block);
  }

  #report({ header }: LightBlock): void {
    this.parts.metrics.height.set(header.height);
    this.parts.metrics.headerTime.set(Number(header.time / SECOND));
  }

  #noteFailure(error: unknown): void {
    const { context, checker, metrics, signal } = this.parts;
    const wasFollowing = this.#problem === undefined;
    this.#problem = messageOf(error);
    if (!(error instanceof LightClientError)) {
      this.#hasFailed = true;
      context.fail(error);
      return;
    }
    if (signal.aborted || checker.halt !== undefined) return;
    metrics.failures.inc();
    const nowMs = context.clock.elapsedMs();
    if (!wasFollowing && nowMs - this.#warnedMs < REPEAT_WARNING_MS) return;
    this.#warnedMs = nowMs;
    const level = error instanceof VerificationError ? "error" : "warn";
    context.logger[level]({ why: this.#problem }, "cannot follow the chain; trying again");
  }
}
