import type { Cancel, Clock, Logger } from "@quorate/runtime";
import { InvalidDataError } from "@quorate/types";
import { verifyAncestors } from "../chain/kept-header.ts";
import { mayBeAccused } from "../chain/pruning.ts";
import type { ChainStore } from "../chain/store.ts";
import type { Peer } from "../gossip/peer.ts";
import type { Peers } from "../gossip/peers.ts";
import type { View } from "../gossip/view.ts";
import { quickest } from "./asker.ts";
import { askForHeaders } from "./headers.ts";
import { MAX_HEIGHTS } from "./limits.ts";

const PATIENCE_MS = 10_000;
const RETRY_MS = 1000;

export interface BackfillPorts {
  readonly clock: Clock;
  readonly store: ChainStore;
  readonly view: View;
  readonly logger: Logger;
  readonly peers: Peers;
  later(work: Promise<unknown>): void;
  changed(): void;
}

/** Fetches the headers below the lowest one held, as far back as evidence may reach. */
export class Backfill {
  #isFetching = false;
  /** The last height at which none was missing, which spares most calls a read. */
  #wholeAt = 0;
  #cancelRetry: Cancel | undefined;

  constructor(private readonly ports: BackfillPorts) {}

  /** Call after any change. */
  update(): void {
    const { clock, store, view, peers, later, changed } = this.ports;
    const { height } = view.current.chain;
    if (this.#isFetching || this.#wholeAt === height) return;
    if (!this.#isLacking()) {
      this.#wholeAt = height;
      return;
    }
    const lowest = store.firstHeader;
    const holders = [...peers].filter(({ position, isOnOtherBranch }) => {
      const hasThem = position && position.firstHeader < lowest && position.height > lowest;
      return hasThem && !isOnOtherBranch;
    });
    const sources = holders.filter(({ sync }) => !sync.asker.isResting);
    const peer = quickest(sources, ({ sync }) => sync.asker);
    if (peer) later(this.#fetch(peer, lowest));
    // On a halted chain nothing else would lead here again.
    this.stop();
    if (!peer && holders.length > 0) this.#cancelRetry = clock.after(RETRY_MS, changed);
  }

  stop(): void {
    this.#cancelRetry?.();
  }

  #isLacking(): boolean {
    const { store, view } = this.ports;
    const { firstHeader, initialHeight } = store;
    return firstHeader > initialHeight && mayBeAccused(firstHeader, view.current.chain, store);
  }

  async #fetch(peer: Peer, lowest: number): Promise<void> {
    const { store, logger, peers, changed } = this.ports;
    this.#isFetching = true;
    try {
      const terms = { patienceMs: PATIENCE_MS };
      const headers = await askForHeaders(peer.sync.asker, lowest - 1, MAX_HEIGHTS, terms);
      // The store may have closed, or been pruned, while the answer travelled.
      if (!peers.has(peer) || store.firstHeader !== lowest || !this.#isLacking()) return;
      await store.prepend(verifyAncestors(headers, store.meta(lowest).header));
      if (peers.size > 0 && !this.#isLacking()) {
        logger.info({ from: store.firstHeader }, "fetched all the headers that evidence may name");
      }
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      peers.ban(peer, error.message);
    } finally {
      this.#isFetching = false;
      changed();
    }
  }
}
