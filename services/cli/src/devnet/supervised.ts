import { type ChildProcess, spawn } from "node:child_process";
import type { Launch } from "./launch.ts";
import { LogFile } from "./log-file.ts";

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 10_000;
/** A process that lasted this long had started well, so its backoff begins anew. */
const STEADY_AFTER_MS = 15_000;
/** A little over the ten seconds that a process gives itself to stop. */
const KILL_AFTER_MS = 12_000;

export interface Watcher {
  /** The process has started or ended. */
  changed(): void;
  /** It has ended unasked, for the given time in a row, and will be started again. */
  died(launch: Launch, why: string, failures: number): void;
}

/** Keeps one process running until it is told to stop. */
export class Supervised {
  readonly #log: LogFile;
  #child: ChildProcess | undefined;
  #ended: Promise<void> = Promise.resolve();
  #restart: NodeJS.Timeout | undefined;
  #failures = 0;
  #isStopping = false;

  constructor(
    readonly launch: Launch,
    private readonly watcher: Watcher,
  ) {
    this.#log = new LogFile(launch.log);
  }

  /** Undefined while it waits to be restarted. */
  get pid(): number | undefined {
    return this.#child?.pid;
  }

  start(): void {
    const { command, args, role } = this.launch;
    const [startedMs, log] = [performance.now(), this.#log.descriptor];
    this.#log.beginRun();
    // Our own processes stop when this channel closes, however the devnet has ended.
    const channel = role === "nats" ? [] : (["ipc"] as const);
    const child = spawn(command, args, { stdio: ["ignore", log, log, ...channel] });
    this.#child = child;
    this.#ended = new Promise<string>((ended) => {
      child.on("error", (error) => child.pid === undefined && ended(error.message));
      child.once("exit", (code, signal) => {
        const words = code ? this.#log.lastWords() : "";
        ended(words || (signal ? `it got ${signal}` : `it exited with code ${code}`));
      });
    }).then((why) => this.#onEnd(why, performance.now() - startedMs));
    this.watcher.changed();
  }

  async stop(): Promise<void> {
    this.#isStopping = true;
    clearTimeout(this.#restart);
    // Not a signal: after the terminal's own SIGINT, a second one would cut the stop short.
    if (this.#child?.connected) this.#child.disconnect();
    else this.#child?.kill("SIGTERM");
    if (process.platform !== "win32") this.#child?.kill("SIGCONT");
    const deadline = setTimeout(() => this.kill(), KILL_AFTER_MS);
    await this.#ended;
    clearTimeout(deadline);
    this.#log.close();
  }

  kill(): void {
    this.#child?.kill("SIGKILL");
  }

  #onEnd(why: string, lifetimeMs: number): void {
    this.#child = undefined;
    this.watcher.changed();
    if (this.#isStopping) return;
    this.#failures = lifetimeMs > STEADY_AFTER_MS ? 1 : this.#failures + 1;
    const delayMs = Math.min(FIRST_DELAY_MS * 2 ** (this.#failures - 1), LONGEST_DELAY_MS);
    this.#restart = setTimeout(() => this.start(), delayMs);
    this.watcher.died(this.launch, why, this.#failures);
  }
}
