import type { Cancel, Clock } from "@quorate/runtime";
import type { ChainState } from "./chain/state.ts";
import type { ChainStore } from "./chain/store.ts";

/** A block outlives its release by this long, for the peers and services that are a little behind. */
const GRACE_MS = 2000;
/** Leaves the disk to consensus between steps. */
const STEP_PAUSE_MS = 10;

export interface PrunerPorts {
  readonly clock: Clock;
  readonly store: ChainStore;
  /** The operator's setting. Zero for none. */
  readonly retainBlocks: number;
  state(): ChainState;
  /** What the application has on disk. After a crash it would need the later blocks again. */
  appHeight(): number;
  later(work: Promise<unknown>): void;
}

/** Removes old heights in the background, a few at a time. */
export class Pruner {
  #appRetainHeight: number;
  #retainHeight = 0;
  /** Set from a run's scheduling to its end. */
  #cancel: Cancel | undefined;
  #stopped = false;

  constructor(private readonly ports: PrunerPorts) {
    this.#appRetainHeight = ports.store.appRetainHeight();
  }

  /** When both the application and the operator have a wish, whatever either wants is kept. */
  committed(height: number, appRetainHeight: number): void {
    const { retainBlocks } = this.ports;
    if (appRetainHeight > 0) this.#remember(appRetainHeight);
    const wishes = [
      ...(this.#appRetainHeight > 0 ? [this.#appRetainHeight] : []),
      ...(retainBlocks > 0 ? [height - retainBlocks + 1] : []),
    ];
    this.#retainHeight = wishes.length > 0 ? Math.min(...wishes) : 0;
    if (!this.#cancel && this.#retainHeight > 1) this.#schedule(this.#retainHeight, GRACE_MS);
  }

  stop(): void {
    this.#stopped = true;
    this.#cancel?.();
  }

  /** A restart must not let the operator's setting remove what the application wants kept. */
  #remember(wish: number): void {
    const { store, retainBlocks, later } = this.ports;
    if (wish === this.#appRetainHeight) return;
    const protectsMore = this.#appRetainHeight === 0 || wish < this.#appRetainHeight;
    this.#appRetainHeight = wish;
    store.noteAppRetainHeight(wish);
    if (protectsMore && retainBlocks > 0) later(store.saveNotes());
  }

  #schedule(retainHeight: number, delayMs: number): void {
    if (this.#stopped) return;
    const { clock, later } = this.ports;
    this.#cancel = clock.after(delayMs, () => later(this.#step(retainHeight)));
  }

  async #step(retainHeight: number): Promise<void> {
    const { store, state, appHeight } = this.ports;
    const kept = Math.min(retainHeight, appHeight());
    if (await store.pruneSome(kept, state())) this.#schedule(retainHeight, STEP_PAUSE_MS);
    else if (this.#retainHeight > retainHeight) this.#schedule(this.#retainHeight, GRACE_MS);
    else this.#cancel = undefined;
  }
}
