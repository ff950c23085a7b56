import { InvalidDataError } from "@quorate/types";
import type { Fork } from "../fork.ts";
import type { Polka } from "../polka.ts";
import { Dossier } from "./dossier.ts";
import { polkaChecker } from "./polka-checker.ts";
import type { Question } from "./questions.ts";

/** Not trusted. `signal` aborts when its answer is no longer wanted. */
export type JustificationSource = (
  question: Question,
  signal: AbortSignal,
) => Promise<readonly Polka[]>;

export interface CollectOptions {
  /** Verified polkas, such as those of an earlier proof. */
  readonly known?: readonly Polka[];
  /** The deadline. It ends the collection even if a source never answers. */
  readonly signal?: AbortSignal;
  /** Waits, and says whether to ask a source again. Without it, each is asked once. */
  readonly again?: (timesAsked: number, signal: AbortSignal) => Promise<boolean>;
}

export interface SourceReport {
  /** It answered every question, if perhaps with no polka. */
  answered: boolean;
  /** It showed a valid polka. */
  supplied: boolean;
  /** Why its last attempt failed, if it did. */
  failure: string | undefined;
  /** What was wrong with the first few polkas that were ignored. */
  readonly rejected: string[];
}

export interface Collected {
  /** Verified, and without those that add nothing. */
  readonly polkas: Polka[];
  /** In the order of the sources. */
  readonly reports: SourceReport[];
}

/** Enough to show what is wrong with a source. */
const MAX_REJECTIONS = 4;

/** Asks all sources at once about a verified fork. Ends early once more than a third is proven. */
export async function collectJustifications(
  fork: Fork,
  sources: readonly JustificationSource[],
  { known = [], signal: deadline, again }: CollectOptions = {},
): Promise<Collected> {
  const dossier = new Dossier(fork);
  const verify = polkaChecker(fork);
  const ending = new AbortController();
  const { signal } = ending;
  const ended = new Promise((resolve) => signal.addEventListener("abort", resolve));
  const end = (): void => ending.abort();

  function take(polka: Polka, report: SourceReport): void {
    try {
      verify(polka);
      report.supplied = true;
      dossier.add(polka);
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      const problem = `the justification of round ${polka.round}: ${error.message}`;
      const { rejected } = report;
      if (rejected.length < MAX_REJECTIONS && !rejected.includes(problem)) rejected.push(problem);
    }
  }

  async function askOnce(source: JustificationSource, report: SourceReport): Promise<void> {
    for (const question of dossier.questions) {
      const polkas = await source(question, signal);
      if (signal.aborted) return;
      for (const polka of polkas) take(polka, report);
    }
    report.answered = true;
    report.failure = undefined;
  }

  async function interview(source: JustificationSource, report: SourceReport): Promise<void> {
    for (let timesAsked = 1; !signal.aborted; timesAsked++) {
      await askOnce(source, report).catch((error: unknown) => {
        if (!signal.aborted) report.failure = error instanceof Error ? error.message : `${error}`;
      });
      if (dossier.isSettled) end();
      if (signal.aborted || !(await again?.(timesAsked, signal))) return;
    }
  }

  for (const polka of known) dossier.add(polka);
  if (dossier.isSettled || deadline?.aborted) end();
  deadline?.addEventListener("abort", end);
  const reports: SourceReport[] = [];
  const interviews = sources.map((source) => {
    const report = { answered: false, supplied: false, failure: undefined, rejected: [] };
    reports.push(report);
    return interview(source, report);
  });
  try {
    await Promise.race([Promise.all(interviews), ended]);
  } finally {
    end();
    deadline?.removeEventListener("abort", end);
  }
  return { polkas: dossier.polkas, reports };
}
