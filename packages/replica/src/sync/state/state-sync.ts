import { equalBytes, toHex } from "@quorate/crypto";
import { type ServiceContext, UserError } from "@quorate/runtime";
import type { AppConnection } from "../../app/connection.ts";
import { type Anchor, verifyAnchor } from "../../chain/anchor.ts";
import type { ChainStore } from "../../chain/store.ts";
import type { Asker } from "../asker.ts";
import { Progress } from "../progress.ts";
import { agreeOnState } from "./agree-on-state.ts";
import { findOffers, type Offer } from "./offers.ts";
import { Rejection, restore } from "./restore.ts";
import { Setback, type Sources } from "./sources.ts";
import { type Trust, verifyHeader } from "./verify-header.ts";

const ROUND_PAUSE_MS = 500;
/** Rounds that fail come further apart, up to this. */
const LONGEST_ROUND_PAUSE_MS = 8000;
/** Snapshots cost nothing to invent, so beyond this many rejections the oldest is forgotten. */
const MAX_REJECTIONS = 1000;

export interface StateSyncPorts {
  readonly app: AppConnection;
  readonly store: ChainStore;
  readonly sources: Sources;
  readonly trust: Trust;
}

/** Throws unless the application has exactly the verified state. */
export async function checkRestored(app: AppConnection, { state }: Anchor): Promise<void> {
  const info = await app.info();
  const isSame =
    info.lastBlockHeight === state.lastHeight &&
    equalBytes(info.lastBlockAppHash, state.appHash) &&
    info.appVersion === state.appVersion;
  if (isSame) return;
  const describe = (height: number, hash: Uint8Array, version: bigint): string =>
    `height ${height}, hash "${toHex(hash)}" and version ${version}`;
  throw new UserError(
    "state sync stopped while checking the restored application: it has " +
      `${describe(info.lastBlockHeight, info.lastBlockAppHash, info.appVersion)}, but the verified ` +
      `header has ${describe(state.lastHeight, state.appHash, state.appVersion)}; reset the application`,
  );
}

/** Tries the peers' snapshots until one is restored. */
export class StateSync {
  #stage = "looking for snapshots";
  #lastSetback: string | undefined;
  readonly #rejected = new Set<string>();
  readonly #vouched = new WeakMap<Asker, number>();

  constructor(
    private readonly context: Pick<ServiceContext, "config" | "clock" | "logger">,
    private readonly ports: StateSyncPorts,
  ) {}

  describe(): string {
    const setback = this.#lastSetback ? ` (last setback: ${this.#lastSetback})` : "";
    return `catching up by state sync: ${this.#stage}${setback}`;
  }

  /** Undefined if the node stops first. */
  async run(): Promise<Anchor | undefined> {
    const { sources } = this.ports;
    let pauseMs = ROUND_PAUSE_MS;
    while (!sources.stopped.aborted) {
      for (const offer of await this.#discover()) {
        const anchor = this.#isWorthTrying(offer) ? await this.#attempt(offer) : undefined;
        if (anchor) return anchor;
      }
      await sources.pause(pauseMs);
      pauseMs = Math.min(2 * pauseMs, LONGEST_ROUND_PAUSE_MS);
    }
    return undefined;
  }

  #isWorthTrying({ key, snapshot, peers }: Offer): boolean {
    const isRejected = this.#rejected.has(key) || this.#rejected.has(`format ${snapshot.format}`);
    return !isRejected && peers.some((peer) => this.ports.sources.has(peer));
  }

  /** Waits a while for a second peer, which can check what the first one says. */
  async #discover(): Promise<Offer[]> {
    const { clock, config, logger } = this.context;
    const { sources } = this.ports;
    const dueMs = clock.elapsedMs() + config.statesync.discoveryTimeMs;
    this.#stage = "looking for snapshots";
    for (;;) {
      const found = await findOffers(sources, config.statesync);
      const offers = found.filter((offer) => this.#isWorthTrying(offer));
      if (new Set(offers.flatMap(({ peers }) => peers)).size > 1) return offers;
      if (sources.stopped.aborted) return [];
      if (clock.elapsedMs() < dueMs) {
        await sources.pause(ROUND_PAUSE_MS);
        continue;
      }
      if (offers.length > 0) return offers;
      const peers = sources.all.length;
      this.#lastSetback = `none of ${peers} peers offers a usable snapshot`;
      logger.warn({ peers, rejected: found.length }, "state sync has found no snapshot yet");
      return [];
    }
  }

  async #attempt(offer: Offer): Promise<Anchor | undefined> {
    try {
      return await this.#sync(offer);
    } catch (error) {
      if (!(error instanceof Setback)) throw error;
      if (this.ports.sources.stopped.aborted) return undefined;
      if (error instanceof Rejection) {
        this.#rejected.add(
          error.scope === "format" ? `format ${offer.snapshot.format}` : offer.key,
        );
        const [oldest = ""] = this.#rejected;
        if (this.#rejected.size > MAX_REJECTIONS) this.#rejected.delete(oldest);
      }
      this.#lastSetback = `while ${this.#stage}: ${error.message}`;
      const details = { height: offer.snapshot.height, stage: this.#stage, why: error.message };
      this.context.logger.warn(details, "state sync gave up on a snapshot");
      return undefined;
    }
  }

  async #sync(offer: Offer): Promise<Anchor> {
    const { context, ports } = this;
    const { app, store, sources, trust } = ports;
    const { height, chunks } = offer.snapshot;
    context.logger.info({ height, chunks, peers: offer.peers.length }, "trying a snapshot");
    this.#stage = `verifying header ${height + 1}`;
    const next = await verifyHeader(height + 1, trust, sources, context);

    this.#stage = `fetching the state after height ${height}`;
    const agreed = await agreeOnState(next, sources, this.#vouched, context);
    const anchor = verifyAnchor(agreed);
    await store.noteAnchor(agreed);

    const progress = new Progress(context.clock, 0);
    const applied = (done: number): void => {
      this.#stage = `restoring snapshot ${height}, at chunk ${progress.describe(done, chunks)}`;
      if (!progress.takeTurnToReport()) return;
      const secondsLeft = progress.secondsLeft(done, chunks);
      context.logger.info({ height, done, chunks, secondsLeft }, "restoring a snapshot");
    };
    applied(0);
    await restore(offer, next.appHash, { ...ports, config: context.config.statesync, applied });
    await checkRestored(app, anchor);
    return anchor;
  }
}
