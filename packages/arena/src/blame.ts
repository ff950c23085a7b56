import type { Breach, Staging, Watcher } from "./entrant.ts";

/** Who was faulty in a run, and whom the protocol accused. Both lists ascend. */
export interface Blame {
  readonly byzantine: readonly number[];
  readonly accused: readonly number[];
  readonly endsInFork: boolean;
}

export function blameOf(
  { conditions, forks }: Staging<unknown>,
  watchers: readonly Watcher<unknown>[],
  endsInFork: boolean,
): Blame | undefined {
  if (!forks && !watchers.some((watcher) => watcher.accused)) return undefined;
  const accused = new Set(watchers.flatMap((watcher) => watcher.accused?.() ?? []));
  const byzantine = Object.keys(conditions.faulty).map(Number);
  return { byzantine, accused: [...accused].sort((a, b) => a - b), endsInFork };
}

/** No correct node may ever be accused, and a planned fork must expose over a third. */
export function breachOfBlame(
  { byzantine, accused }: Blame,
  { conditions: { validators, candidates = 0 }, forks }: Staging<unknown>,
  hasForked: boolean,
): Breach | undefined {
  const framed = accused.filter((node) => !byzantine.includes(node));
  if (framed.length > 0) {
    return { property: "accuracy", detail: `correct nodes are accused: ${framed.join(", ")}` };
  }
  if (!forks) return undefined;
  if (!hasForked) return { property: "fork", detail: "the run set out to fork, and did not" };
  const members = validators - candidates;
  if (3 * accused.length > members) return undefined;
  const detail = `the fork exposed only ${accused.length} of ${members} nodes`;
  return { property: "completeness", detail };
}
