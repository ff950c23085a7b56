import type { Clock } from "@quorate/runtime";
import type { IndexStore } from "./store/index-store.ts";
import { Pacer } from "./work.ts";

const SHARE = 0.25;
const HALTED = new Error("halted");

/** Merges and sweeps in the background, so that a long merge keeps no new block waiting. */
export class Tidier {
  private running: Promise<void> | undefined;
  private isHalting = false;

  constructor(
    private readonly index: IndexStore,
    private readonly clock: Clock,
    private readonly failed: (error: unknown) => void,
  ) {}

  start(): void {
    this.running ??= this.run().finally(() => {
      this.running = undefined;
    });
  }

  /** A merge that is cut short begins again at the next start. */
  async halt(): Promise<void> {
    this.isHalting = true;
    await this.running;
    this.isHalting = false;
  }

  private async run(): Promise<void> {
    const check = (): void => {
      if (this.isHalting) throw HALTED;
    };
    try {
      await this.index.tidy(new Pacer(this.clock, check, SHARE));
    } catch (error) {
      if (error !== HALTED) this.failed(error);
    }
  }
}
