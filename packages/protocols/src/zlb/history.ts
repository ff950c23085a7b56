import type { Entry } from "../kit/index.ts";
import { culpritOf } from "./claims.ts";
import type { Coins } from "./coins.ts";
import { idOf } from "./ids.ts";
import type { Block, Commit } from "./messages.ts";

export function accountOf(member: number): string {
  return `validator ${member}`;
}

/** The blocks that a node has output, and the coins that they leave. */
export class History {
  readonly #ids: Set<string>;

  constructor(
    readonly coins: Coins,
    private readonly stake: number,
    readonly entries: Entry[] = [],
  ) {
    this.#ids = new Set(entries.map(({ id }) => id));
  }

  copy(): History {
    return new History(this.coins.copy(), this.stake, [...this.entries]);
  }

  has(commit: Commit): boolean {
    return this.#ids.has(idOf(commit.value));
  }

  slash(member: number): void {
    this.coins.slash(accountOf(member), this.stake);
  }

  append({ value }: Commit): void {
    const id = idOf(value);
    if (value.kind !== "block" || this.#ids.has(id)) return;
    this.#ids.add(id);
    this.entries.push({ id, payload: value.payload });
    this.coins.merge(value.payments);
    for (const proof of value.proofs) this.slash(culpritOf(proof));
    for (const late of value.late) this.append(late);
  }
}

export interface Branches {
  readonly kept: readonly Commit[];
  /** By height, then by id. */
  readonly merged: readonly Commit[];
}

/**
 * A longest branch stays as it is. A confirmed block has no rival at its own height, so it is on
 * that branch, though an ancestor of it may have one.
 */
export function branchesOf(root: string, commits: readonly Commit[], printed?: string): Branches {
  const heightOf = ({ certificate }: Commit): number => Number(certificate.subject.topic);
  const sorted = [...new Map(commits.map((commit) => [idOf(commit.value), commit]))]
    .sort(([a, one], [b, other]) => heightOf(one) - heightOf(other) || (a < b ? -1 : 1))
    .map(([, commit]) => commit);
  if (printed === "sorted-union") return { kept: [], merged: sorted };
  const paths = new Map<string, readonly Commit[]>([[root, []]]);
  let kept: readonly Commit[] = [];
  for (const commit of sorted) {
    const before = paths.get((commit.value as Block).parent);
    if (!before) continue;
    const path = [...before, commit];
    paths.set(idOf(commit.value), path);
    if (path.length > kept.length) kept = path;
  }
  return { kept, merged: sorted.filter((commit) => !kept.includes(commit)) };
}
