import { type ChildProcess, spawn } from "node:child_process";
import { closeSync, openSync } from "node:fs";

/** Longer than a devnet allows its processes to stop. */
const KILL_AFTER_MS = 30_000;

/** One run of the built command. Its channel ends it should this process die first. */
export class Command {
  readonly #child: ChildProcess;
  readonly #ended: Promise<string>;
  readonly #life = new AbortController();

  constructor(bin: string, args: readonly string[], logFile: string) {
    const log = openSync(logFile, "a");
    this.#child = spawn(process.execPath, [bin, ...args], {
      // Out of reach of Ctrl-C, so that it is stopped once, and in order.
      detached: true,
      stdio: ["ignore", log, log, "ipc"],
    });
    closeSync(log);
    this.#ended = new Promise<string>((ended) => {
      this.#child.on("error", ({ message }) => ended(message));
      this.#child.on("exit", (code, signal) => ended(signal ?? `code ${code}`));
    }).then((how) => {
      this.#life.abort(new Error(`quorate ${args[0]} ended with ${how}; see ${logFile}`));
      return how;
    });
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  /** Aborted once the command has ended. */
  get signal(): AbortSignal {
    return this.#life.signal;
  }

  /** Tells whether it ended cleanly. */
  async stop(): Promise<boolean> {
    this.#child.kill("SIGTERM");
    const deadline = setTimeout(() => this.#child.kill("SIGKILL"), KILL_AFTER_MS);
    const how = await this.#ended;
    clearTimeout(deadline);
    return how === "code 0";
  }
}
