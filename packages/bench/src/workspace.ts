import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { identify, isRunning, type ProcessId } from "./proc.ts";

const JANITOR = join(import.meta.dirname, "janitor.ts");
const POLL_MS = 20;
const STOP_LIMIT_MS = 30_000;
const TAIL_LINES = 5;
const TAIL_LINE_CHARS = 300;

/** The parent of a workspace in which a chain is made several times faster than on disk. */
export const IN_MEMORY = "/dev/shm";

export interface NamedProcess extends ProcessId {
  readonly name: string;
}

/** The folder and the processes of one run. None outlives it, however the benchmark ends. */
export class Workspace {
  readonly folder: string;
  private readonly janitor: ChildProcess;
  private readonly cleaned: Promise<unknown[]>;

  constructor(parent = tmpdir()) {
    this.folder = mkdtempSync(join(parent, "quorate-bench-"));
    const args = ["--import", import.meta.resolve("tsx"), JANITOR, this.folder];
    this.janitor = spawn(process.execPath, args, {
      detached: true,
      stdio: ["pipe", "ignore", "inherit"],
    });
    // A janitor that has failed is reported by its exit code.
    this.janitor.stdin?.on("error", () => {});
    this.cleaned = once(this.janitor, "exit");
  }

  /** Starts a process whose output goes to `NAME.log`. */
  async start(
    name: string,
    command: string,
    args: readonly string[],
    env: NodeJS.ProcessEnv = {},
  ): Promise<NamedProcess> {
    const log = openSync(join(this.folder, `${name}.log`), "a");
    const child = spawn(command, args, {
      detached: true,
      stdio: ["ignore", log, log],
      env: { ...process.env, ...env },
    });
    closeSync(log);
    if (child.pid === undefined) throw (await once(child, "error"))[0];
    return this.adopt(name, child.pid);
  }

  /** Takes charge of a process that one of ours has started. */
  adopt(name: string, pid: number): NamedProcess {
    const id = identify(pid);
    if (id === undefined) throw new Error(`${name} (pid ${pid}) died as it started`);
    this.janitor.stdin?.write(`${JSON.stringify(id)}\n`);
    return { ...id, name };
  }

  /** The last lines of each text log, to explain a failure before the folder goes. */
  logTails(): string {
    return (
      readdirSync(this.folder, { recursive: true, encoding: "utf8" })
        // LevelDB's journals end in .log too.
        .filter((name) => name.endsWith(".log") && !name.includes(".db/"))
        .flatMap((name) =>
          readFileSync(join(this.folder, name), "utf8")
            .split("\n")
            .filter((line) => line !== "")
            .slice(-TAIL_LINES)
            .map((line) => `  ${name}: ${line.slice(0, TAIL_LINE_CHARS)}`),
        )
        .join("\n")
    );
  }

  async close(): Promise<void> {
    this.janitor.stdin?.end();
    const [code] = await this.cleaned;
    if (code !== 0) throw new Error(`could not clean up ${this.folder} and its processes`);
  }
}

/** Runs `use` in a new workspace. Its error, if any, ends with the last lines of the logs. */
export async function inWorkspace<Value>(
  use: (workspace: Workspace) => Promise<Value>,
  parent?: string,
): Promise<Value> {
  const workspace = new Workspace(parent);
  try {
    return await use(workspace);
  } catch (error) {
    throw new Error(`${(error as Error).message}\n${workspace.logTails()}`.trim());
  } finally {
    await workspace.close();
  }
}

export async function stopAll(processes: readonly NamedProcess[]): Promise<void> {
  for (const { pid } of processes.filter(isRunning)) process.kill(pid, "SIGTERM");
  const deadlineMs = performance.now() + STOP_LIMIT_MS;
  for (let left = processes.find(isRunning); left; left = processes.find(isRunning)) {
    if (performance.now() > deadlineMs) throw new Error(`${left.name} does not stop`);
    await sleep(POLL_MS);
  }
}
