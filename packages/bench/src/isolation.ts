// Each measurement gets a folder and a process of its own, so that none pays for another's garbage.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Only ends a worker that is stuck. */
const PATIENCE_MS = 600_000;

export function inFolder<Value>(use: (folder: string) => Value): Value {
  const folder = mkdtempSync(join(tmpdir(), "quorate-bench-"));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs a script that prints its outcome as JSON. */
export function runWorker<Outcome>(script: string, ...args: string[]): Outcome {
  const options = { encoding: "utf8", timeout: PATIENCE_MS } as const;
  const words = [...process.execArgv, script, ...args];
  return JSON.parse(execFileSync(process.execPath, words, options));
}
