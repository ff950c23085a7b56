import { spawn } from "node:child_process";

/** Keeps the last line that it was sent, and ends those processes once its input closes. */
const SCRIPT = `
while read -r line; do pids=$line; done
[ -z "$pids" ] || { kill -TERM $pids; kill -CONT $pids; }
`;

export interface Reaper {
  /** Replaces the list of processes to end. */
  watch(pids: readonly number[]): void;
  stop(): Promise<void>;
}

/**
 * Ends the devnet's processes should the devnet itself be killed. nats-server does not notice
 * that its parent has gone, and neither does a frozen process. A shell costs about a megabyte.
 */
export function startReaper(): Reaper {
  // Windows ends a process's children with it.
  if (process.platform === "win32") return { watch() {}, async stop() {} };
  const shell = spawn("/bin/sh", ["-c", SCRIPT], {
    // Out of reach of the terminal's signals.
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  const ended = new Promise<unknown>((resolve) => shell.on("error", resolve).on("exit", resolve));
  // Without it the devnet still runs, and still stops its processes when asked to.
  shell.stdin.on("error", () => {});
  return {
    watch: (pids) => void shell.stdin.write(`${pids.join(" ")}\n`),
    async stop() {
      shell.stdin.end();
      await ended;
    },
  };
}
