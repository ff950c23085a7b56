import type { ForkError } from "../errors.ts";
import type { WalkOptions } from "../walk.ts";
import { accuse } from "./accuse.ts";
import { type AttackReport, deliver, reportOf } from "./deliver.ts";

export interface ForkReport {
  readonly attacks: readonly AttackReport[];
  /** A sentence for each side. */
  readonly lines: readonly string[];
}

/** Builds evidence of the fork and sends it to both sides. `keep` gets it before anything is sent. */
export async function reportFork(
  fork: ForkError,
  options: WalkOptions,
  signal?: AbortSignal,
  keep?: (attacks: readonly AttackReport[]) => Promise<void>,
): Promise<ForkReport> {
  const { accusations, problem } = await accuse(fork, options, signal);
  await keep?.(accusations.map((each) => reportOf(each, "it has not been sent yet")));
  const attacks = await Promise.all(accusations.map((each) => deliver(each, options, signal)));
  return {
    attacks,
    lines: [...attacks.map(({ summary }) => summary), ...(problem ? [problem] : [])],
  };
}
