import { UserError } from "@quorate/runtime";
import { tell } from "../output.ts";
import { httpUrl } from "./configs.ts";
import type { Launch } from "./launch.ts";
import { startReaper } from "./reaper.ts";
import type { ProcessEntry } from "./summary.ts";
import { Supervised } from "./supervised.ts";

/** One failure may be a home that its last process had not yet let go of. */
const FAILURES_AT_START = 3;

/** All the processes of a devnet. */
export class Fleet {
  readonly #reaper = startReaper();
  readonly #all: Supervised[] = [];
  readonly #entries = new Map<Supervised, ProcessEntry>();
  #onRestart: (() => void) | undefined;

  /** `giveUp` is called when a process keeps failing before the devnet has come up. */
  constructor(private readonly giveUp: (error: Error) => void) {}

  /** A process that has died keeps its entry until it is restarted. */
  get entries(): ProcessEntry[] {
    return [...this.#entries.values()];
  }

  add(launch: Launch): void {
    const supervised: Supervised = new Supervised(launch, {
      changed: () => this.#onChange(supervised),
      died: (...args) => this.#onDeath(...args),
    });
    this.#all.push(supervised);
    supervised.start();
  }

  /** From now on, whatever dies is restarted without end. */
  keepRunning(onRestart: () => void): void {
    this.#onRestart = onRestart;
  }

  async stop(): Promise<void> {
    await Promise.all(this.#all.map((each) => each.stop()));
    await this.#reaper.stop();
  }

  kill(): void {
    for (const each of this.#all) each.kill();
  }

  #onChange(supervised: Supervised): void {
    this.#reaper.watch(this.#all.flatMap(({ pid }) => pid ?? []));
    const { pid, launch } = supervised;
    if (pid === undefined) return;
    const { site, role, name, home, log, listens } = launch;
    const metrics = listens.metrics && httpUrl(listens.metrics);
    this.#entries.set(supervised, { site, role, pid, name, home, log, metrics });
    this.#onRestart?.();
  }

  #onDeath({ name, log }: Launch, why: string, failures: number): void {
    if (this.#onRestart) tell(`Restarting ${name}: ${why}`);
    else if (failures >= FAILURES_AT_START) {
      this.giveUp(new UserError(`${name} cannot start: ${why}\nIts log is ${log}`));
    }
  }
}
