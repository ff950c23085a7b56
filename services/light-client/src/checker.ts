import {
  comparePriorities,
  crossCheck,
  ForkError,
  type LightBlock,
  LightClientError,
  type Provider,
  type TrustRoot,
  Walk,
  type WalkOptions,
  type Witnesses,
  type WitnessReport,
} from "@quorate/light";
import type { ServiceContext } from "@quorate/runtime";
import type { LightMetrics } from "./metrics.ts";
import { STORE_PATH, type TrustedStore } from "./trusted-store.ts";

export interface Sources {
  readonly primary: Provider;
  readonly witnesses: Witnesses;
  readonly options: WalkOptions;
}

/** Verifies with the primary, compares with the witnesses, and refuses everything after a fork. */
export class Checker {
  readonly #lastOutcomes = new Map<string, WitnessReport["outcome"]>();
  #fork: string | undefined;

  constructor(
    private readonly context: ServiceContext,
    readonly sources: Sources,
    private readonly store: TrustedStore,
    private readonly metrics: LightMetrics,
  ) {
    this.#fork = store.fork();
    metrics.forks.set(this.#fork === undefined ? 0 : 1);
  }

  /** What to tell users, once there has been a fork. */
  get halt(): string | undefined {
    if (this.#fork === undefined) return undefined;
    const remedy = `find out which chain is right, remove ${STORE_PATH} and set a new trust root`;
    return `the light client has stopped after a ${this.#fork}. To go on, ${remedy}`;
  }

  requireNoFork(): void {
    if (this.halt !== undefined) throw new LightClientError(this.halt);
  }

  root(root: TrustRoot, signal: AbortSignal): Promise<LightBlock> {
    return this.#walk(signal, async (walk) => {
      const block = await walk.root(root);
      return this.#confirm(walk, block, block);
    });
  }

  verify(trusted: LightBlock, height: number, signal: AbortSignal): Promise<LightBlock> {
    return this.#walk(signal, async (walk) => {
      if (height <= trusted.header.height) return walk.backwards(trusted, height);
      return this.#confirm(walk, trusted, await walk.to(trusted, height));
    });
  }

  comparePriorities(block: LightBlock, signal: AbortSignal): Promise<void> {
    return comparePriorities(block, this.sources.witnesses, signal);
  }

  async #walk(signal: AbortSignal, go: (walk: Walk) => Promise<LightBlock>): Promise<LightBlock> {
    const walk = new Walk(this.sources.primary, this.sources.options, signal);
    try {
      this.requireNoFork();
      const block = await go(walk);
      this.requireNoFork();
      return block;
    } catch (error) {
      if (error instanceof ForkError) await this.#stopAt(error);
      this.requireNoFork();
      throw error;
    } finally {
      this.metrics.fetched.inc(walk.fetched);
    }
  }

  async #confirm(walk: Walk, trusted: LightBlock, block: LightBlock): Promise<LightBlock> {
    await crossCheck({ walk, trusted, block }, this.sources.witnesses, (report) =>
      this.#note(report),
    );
    return block;
  }

  #note({ witness, outcome, detail }: WitnessReport): void {
    this.metrics.witnessReports.inc({ witness, outcome });
    if (this.#lastOutcomes.get(witness) === outcome) return;
    this.#lastOutcomes.set(witness, outcome);
    this.context.logger[outcome === "agrees" ? "info" : "warn"]({ witness, outcome }, "%s", detail);
  }

  async #stopAt({ message }: ForkError): Promise<void> {
    if (this.#fork !== undefined) return;
    this.#fork = message;
    this.metrics.forks.set(1);
    await this.store.recordFork(message).catch((error) => this.context.fail(error));
  }
}
