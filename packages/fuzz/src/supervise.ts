import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";

/** A run takes a fraction of a second, even on a busy machine. */
const HANG_MS = 30_000;
/** Several times what the largest target needs, so that runaway memory is a fault too. */
const HEAP_MIB = 512;
/** Node's exit code when it has nothing left to do but await. */
const NEVER_SETTLED = 13;

export interface Job {
  /** The URL of a module that exports `TARGETS`. */
  readonly module: string;
  readonly firstSeed: number;
  /** How many seeds to try, by target. */
  readonly runs: Readonly<Record<string, number>>;
}

export interface Result {
  readonly target: string;
  readonly runs: number;
  readonly accepted: number;
  readonly refused: number;
}

export interface Fault {
  readonly target: string;
  readonly seed: number;
  readonly problem: string;
}

export type News =
  | { readonly kind: "began"; readonly target: string; readonly seed: number }
  | { readonly kind: "passed"; readonly result: Result }
  | { readonly kind: "threw"; readonly error: string };

/** Does the job in a process of its own, up to the first fault. */
export async function supervise(
  job: Job,
  passed: (result: Result) => void,
  hangMs: number = HANG_MS,
): Promise<Fault | undefined> {
  const options = ["--import", "tsx", `--max-old-space-size=${HEAP_MIB}`];
  const script = join(import.meta.dirname, "worker.ts");
  const worker = spawn(process.execPath, [...options, script, JSON.stringify(job)], {
    stdio: ["ignore", "inherit", "inherit", "pipe"],
  });
  const closed = once(worker, "close");
  let current = { target: Object.keys(job.runs)[0] ?? "", seed: job.firstSeed };
  let problem: string | undefined;
  let watchdog: NodeJS.Timeout | undefined;
  for await (const line of createInterface(worker.stdio[3] as Readable)) {
    const news: News = JSON.parse(line);
    if (news.kind === "began") current = { target: news.target, seed: news.seed };
    if (news.kind === "passed") passed(news.result);
    if (news.kind === "threw") problem = news.error;
    watchdog ??= setTimeout(() => {
      problem ??= `it hangs: no result in ${hangMs / 1000} s`;
      worker.kill("SIGKILL");
    }, hangMs);
    watchdog.refresh();
  }
  const [code, signal] = await closed;
  clearTimeout(watchdog);
  if (code === NEVER_SETTLED) problem ??= "it hangs: it awaits what can never happen";
  if (code !== 0) problem ??= `the process ended with ${signal ?? `code ${code}`}`;
  return problem === undefined ? undefined : { ...current, problem };
}
