import type { Entry } from "@quorate/protocols/kit";
import type { Conditions } from "./conditions.ts";
import type { Breach, Entrant, Staging, Watcher } from "./entrant.ts";
import { INVALID } from "./seats.ts";

function commonLength(first: readonly Entry[], second: readonly Entry[]): number {
  const differs = first.findIndex(({ id }, at) => id !== second[at]?.id);
  return differs < 0 ? first.length : differs;
}

/** When a revocation is a breach: always, after a deadline, when a watcher says so, or never. */
export type Finality =
  | "immediate"
  | { readonly settledAtMs: number }
  | { mayRevoke(): boolean }
  | "unsettled";

export function finalityOf(
  entrant: Entrant,
  staging: Staging<unknown>,
  watchers: readonly Watcher<unknown>[] = [],
): Finality {
  const { conditions, neverSettles } = staging;
  if (entrant.finality === "immediate") return "immediate";
  if (neverSettles) return "unsettled";
  const referee = watchers.find((watcher) => watcher.mayRevoke);
  if (referee) return { mayRevoke: () => referee.mayRevoke?.() === true };
  return { settledAtMs: conditions.stableAtMs + (entrant.settlingMs?.(conditions) ?? 0) };
}

/** Holds the correct nodes' outputs to their promise, and measures how final they are. */
export class Judge {
  readonly outputs: Map<number, readonly Entry[]>;
  /** The most entries that one read had and a later read lacked. Lagging behind does not count. */
  deepestRevocation = 0;
  lastRevocationAtMs: number | undefined;
  /** When all first had more than any had at stability. */
  recoveredAtMs: number | undefined;
  /** From the making of a payload to its output, for each entry of each node's output. */
  readonly finalityMs = new Map<number, number[]>();
  /** The length that all agree on. */
  agreed = 0;
  #longestUnstable = 0;
  /** Growth counts from here, so that a run cannot end before revocations are forbidden. */
  #longestUnsettled = 0;

  constructor(
    correct: readonly number[],
    private readonly conditions: Conditions,
    private readonly finality: Finality,
    private readonly madeAtMs: ReadonlyMap<string, number>,
    private readonly report: (breach: Breach) => void,
  ) {
    this.outputs = new Map(correct.map((node) => [node, []]));
  }

  get isDone(): boolean {
    return this.agreed >= this.#longestUnsettled + this.conditions.heights;
  }

  output(node: number, keep: number, entries: readonly Entry[], atMs: number): void {
    const before = this.outputs.get(node) ?? [];
    if (keep > before.length)
      throw new Error(`node ${node} keeps ${keep} of ${before.length} entries`);
    const after = [...before.slice(0, keep), ...entries];
    const waitsMs = (this.finalityMs.get(node) ?? []).slice(0, commonLength(before, after));
    for (const { payload } of after.slice(waitsMs.length)) {
      const madeAtMs = this.madeAtMs.get(payload);
      if (madeAtMs === undefined) {
        const why = payload.startsWith(INVALID) ? "the application refuses" : "nobody proposed";
        this.report({
          property: "validity",
          detail: `node ${node} output ${payload}, which ${why}`,
        });
      }
      waitsMs.push(atMs - (madeAtMs ?? atMs));
    }
    this.finalityMs.set(node, waitsMs);
    this.#compare(node, after, atMs);
    this.outputs.set(node, after);
    const isUnstable = atMs < this.conditions.stableAtMs;
    if (isUnstable || this.#restartsGrowth(atMs)) {
      this.#longestUnsettled = Math.max(...[...this.outputs.values()].map(({ length }) => length));
    }
    // What is revoked while settling need not be made up for.
    if (isUnstable || this.#longestUnsettled < this.#longestUnstable) {
      this.#longestUnstable = this.#longestUnsettled;
    }
    if (!isUnstable && this.agreed > this.#longestUnstable) this.recoveredAtMs ??= atMs;
  }

  #isSettling(atMs: number): boolean {
    if (typeof this.finality !== "object") return false;
    const { finality } = this;
    return "mayRevoke" in finality ? finality.mayRevoke() : atMs <= finality.settledAtMs;
  }

  /** A revocation that is allowed may never come, so without a deadline only a real one counts. */
  #restartsGrowth(atMs: number): boolean {
    if (typeof this.finality !== "object") return false;
    return "mayRevoke" in this.finality ? this.lastRevocationAtMs === atMs : this.#isSettling(atMs);
  }

  #compare(node: number, after: readonly Entry[], atMs: number): void {
    this.agreed = after.length;
    for (const [other, earlier] of this.outputs) {
      const common = commonLength(earlier, after);
      if (other !== node) this.agreed = Math.min(this.agreed, common);
      if (common === earlier.length || (other !== node && common === after.length)) continue;
      this.deepestRevocation = Math.max(this.deepestRevocation, earlier.length - common);
      this.lastRevocationAtMs = atMs;
      if (this.finality === "unsettled" || this.#isSettling(atMs)) continue;
      const [theirs, ours] = [earlier[common]?.payload, after[common]?.payload ?? "nothing"];
      const detail = `at height ${common + 1}, node ${other} output ${theirs} and node ${node} ${ours}`;
      this.report({ property: this.finality === "immediate" ? "agreement" : "settling", detail });
    }
  }
}
