import { spawn } from "node:child_process";
import { once } from "node:events";
import { holderOfHome } from "@quorate/runtime";
import type { Command } from "commander";

/**
 * A hook for the commands that read a running node's stores. LMDB knows readers by process id, and
 * the first processes of two containers have the same one: either could keep the other out of a
 * store. A child has another id, so the command then runs in one.
 */
export async function avoidHoldersProcessId(_: Command, action: Command): Promise<void> {
  const { home } = action.opts<{ home?: string }>();
  if (home === undefined || holderOfHome(home) !== process.pid) return;
  const args = [...process.execArgv, ...process.argv.slice(1)];
  const child = spawn(process.execPath, args, { stdio: "inherit" });
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
  const [code] = await once(child, "exit");
  process.exit(code ?? 1);
}
