import { type Cancel, type Clock, pause } from "@quorate/runtime";
import type { HeldWrites, WriteBehindStore } from "@quorate/storage";
import type { ExecutedBlock } from "../chain/executed-block.ts";
import type { ChainState } from "../chain/state.ts";
import type { ChainStore } from "../chain/store.ts";
import type { AppConnection } from "./connection.ts";

// A group of heights is written once it reaches any of these. They bound memory, and what a crash
// makes the node do again.
const GROUP_HEIGHTS = 64;
const GROUP_BYTES = 2 * 1024 * 1024;
const GROUP_MS = 250;
/** A sync that does not wait for the disk lets I/O run this often. */
const SYNC_SLICE_MS = 4;

export interface DurabilityPorts {
  readonly clock: Clock;
  readonly database: WriteBehindStore;
  readonly store: ChainStore;
  readonly app: AppConnection;
  later(work: Promise<unknown>): void;
  /** More of the synced blocks are on disk. */
  advanced(): void;
}

/**
 * Lets many heights share a write to the disk, where the application can hold its commits in memory.
 * Those may always wait, since the handshake replays what it lacks. The chain's own records may
 * wait while blocks are synced, since peers still have them. The chain always goes first.
 */
export class Durability {
  /** The application has at least this height on disk. */
  appHeight: number;
  /** While later blocks are only in memory, the state after the last that is on disk. */
  laggingState: ChainState | undefined;
  readonly #appWrites: HeldWrites | undefined;
  /** The states after the last block that was stored, and after the last that was committed. */
  #lastSaved: ChainState | undefined;
  #lastCommitted: ChainState | undefined;
  #group: { heights: number; readonly cancel: Cancel } | undefined;
  /** One group is written at a time, while the next fills. A failure stays here. */
  #writing: Promise<void> | undefined;
  #sliceEndMs = 0;

  constructor(private readonly ports: DurabilityPorts) {
    this.appHeight = ports.app.height;
    this.#appWrites = ports.app.holdWrites();
  }

  /** Stores a block and has the application commit it. Unless `mayWait`, the block is durable. */
  async commit(executed: ExecutedBlock, before: ChainState, mayWait: boolean): Promise<void> {
    const { app, store, database } = this.ports;
    this.#lastSaved = executed.state;
    if (mayWait && this.#appWrites) {
      this.laggingState ??= before;
      await store.save(executed, (changes) => database.hold(changes));
    } else {
      await store.save(executed);
      this.laggingState = undefined;
    }
    await app.commit(executed.state.lastHeight);
    this.#lastCommitted = executed.state;
    if (!this.#appWrites) {
      this.appHeight = app.height;
    } else if (this.#addToGroup(this.#appWrites)) {
      await this.#writing;
      if (!this.#writing) this.#write();
    }
    if (this.laggingState) await this.#letOthersRun();
  }

  /** Resolves once every height that was committed before the call is on disk. */
  async flush(): Promise<void> {
    await this.#writing;
    await (this.#writing ?? this.#write());
  }

  /** Flushes only if some block is not on disk. */
  chainOnDisk(): Promise<void> | undefined {
    return this.laggingState && this.flush();
  }

  #write(): Promise<void> {
    const { app, database, later } = this.ports;
    const [state, height] = [this.#lastCommitted, app.height];
    this.#group?.cancel();
    this.#group = undefined;
    const chainWritten = database.flush().then(() => this.#noteOnDisk(state));
    this.#writing = (this.#appWrites?.flush(chainWritten) ?? chainWritten).then(() => {
      this.appHeight = height;
      this.#writing = undefined;
    });
    later(this.#writing);
    return this.#writing;
  }

  /** True once the group is full. */
  #addToGroup(appWrites: HeldWrites): boolean {
    const { clock, database, later } = this.ports;
    this.#group ??= {
      heights: 0,
      cancel: clock.after(GROUP_MS, () => later(this.flush())),
    };
    const bytes = appWrites.heldBytes + database.heldBytes;
    return ++this.#group.heights >= GROUP_HEIGHTS || bytes >= GROUP_BYTES;
  }

  async #letOthersRun(): Promise<void> {
    const { clock } = this.ports;
    if (clock.elapsedMs() < this.#sliceEndMs) return;
    await pause(clock, 0);
    this.#sliceEndMs = clock.elapsedMs() + SYNC_SLICE_MS;
  }

  #noteOnDisk(state: ChainState | undefined): void {
    if (!state || !this.laggingState || state.height <= this.laggingState.height) return;
    this.laggingState = state === this.#lastSaved ? undefined : state;
    this.ports.advanced();
  }
}
