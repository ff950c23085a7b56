import {
  comparePriorities,
  ForkError,
  type LightBlock,
  LightClientError,
  type Panel,
  type Roles,
  type RpcProvider,
  type TrustRoot,
  verifyHeight,
  Walk,
  type WalkOptions,
  type Witnesses,
  type WitnessReport,
} from "@quorate/light";
import type { ServiceContext } from "@quorate/runtime";
import type { LightMetrics } from "./metrics.ts";
import { STORE_PATH, type TrustedStore } from "./trusted-store.ts";

/** Lets a distant witness have its say, and keeps a dead one from stalling the rest for long. */
const WITNESS_GRACE_MS = 2000;
/** Well within a request's own deadline, so that one lying witness cannot fail it. */
const BACKING_MS = 20_000;

export interface Sources {
  readonly panel: Panel<RpcProvider>;
  readonly options: WalkOptions;
}

function witnessesOf({ witnesses }: Roles<RpcProvider>): Witnesses {
  return { providers: witnesses, graceMs: WITNESS_GRACE_MS, backingMs: BACKING_MS };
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
    private readonly onFork: (fork: ForkError) => void,
  ) {
    this.#fork = store.fork();
    metrics.forks.set(this.#fork === undefined ? 0 : 1);
  }

  /** What to tell users, once there has been a fork. */
  get halt(): string | undefined {
    if (this.#fork === undefined) return undefined;
    const remedy =
      `find out which chain is right, remove ${STORE_PATH} and set a new trust root. If the chain ` +
      "has restarted as a new revision, a root of that is enough";
    return `the light client has stopped after a ${this.#fork}. To go on, ${remedy}`;
  }

  requireNoFork(): void {
    if (this.halt !== undefined) throw new LightClientError(this.halt);
  }

  root(root: TrustRoot, signal: AbortSignal, roles: Roles<RpcProvider>): Promise<LightBlock> {
    return this.#walk(roles, signal, async (walk) =>
      this.#confirm(walk, await walk.root(root), root.height, roles),
    );
  }

  verify(
    trusted: LightBlock,
    height: number,
    signal: AbortSignal,
    roles: Roles<RpcProvider> = this.sources.panel,
  ): Promise<LightBlock> {
    return this.#walk(roles, signal, (walk) =>
      height <= trusted.header.height
        ? walk.backwards(trusted, height)
        : this.#confirm(walk, trusted, height, roles),
    );
  }

  /** With the primary too, since the block may have come from one that is now a witness. */
  async comparePriorities(block: LightBlock, signal: AbortSignal): Promise<void> {
    const { primary, witnesses } = this.sources.panel;
    if (witnesses.length === 0) return;
    await comparePriorities(block, witnessesOf({ primary, witnesses }), signal);
    await comparePriorities(block, { providers: [primary] }, signal);
  }

  async #walk(
    { primary }: Roles<RpcProvider>,
    signal: AbortSignal,
    go: (walk: Walk) => Promise<LightBlock>,
  ): Promise<LightBlock> {
    const walk = new Walk(primary, this.sources.options, signal);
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

  async #confirm(
    walk: Walk,
    trusted: LightBlock,
    height: number,
    roles: Roles<RpcProvider>,
  ): Promise<LightBlock> {
    const note = (report: WitnessReport): void => this.#note(report);
    return (await verifyHeight(walk, trusted, height, witnessesOf(roles), note)).block;
  }

  #note({ witness, outcome, detail }: WitnessReport): void {
    this.metrics.witnessReports.inc({ witness, outcome });
    if (this.#lastOutcomes.get(witness) === outcome) return;
    this.#lastOutcomes.set(witness, outcome);
    this.context.logger[outcome === "agrees" ? "info" : "warn"]({ witness, outcome }, "%s", detail);
  }

  async #stopAt(fork: ForkError): Promise<void> {
    if (this.#fork !== undefined) return;
    this.#fork = fork.message;
    this.metrics.forks.set(1);
    await this.store.recordFork(fork.message).catch((error) => this.context.fail(error));
    this.onFork(fork);
  }
}
