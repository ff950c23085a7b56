import { counted, formatMs } from "@quorate/simulator/report";
import type { Outcome } from "../play.ts";

/**
 * What runs show of the classes in "On Finality in Blockchains". A finite run can refute a bound on
 * revocations, but it can prove no class.
 */
export class FinalitySeen {
  deepest: { readonly seed: number; readonly depth: number } | undefined;
  last: { readonly seed: number; readonly atMs: number; readonly stableAtMs: number } | undefined;
  #isUnsettled = false;

  add(seed: number, outcome: Outcome): void {
    const { deepestRevocation: depth, lastRevocationAtMs: atMs, conditions, breach } = outcome;
    if (atMs === undefined) return;
    if (depth > (this.deepest?.depth ?? 0)) this.deepest = { seed, depth };
    if (atMs > (this.last?.atMs ?? -1))
      this.last = { seed, atMs, stableAtMs: conditions.stableAtMs };
    if (breach || outcome.blame?.endsInFork) this.#isUnsettled = true;
  }

  get seen(): "immediate" | "eventual" | "unsettled" {
    if (this.#isUnsettled) return "unsettled";
    return this.last ? "eventual" : "immediate";
  }

  get meaning(): string {
    return {
      immediate: "no output was revoked",
      eventual: "outputs were revoked, and then the correct nodes agreed",
      unsettled: "outputs conflicted, and the run ended there",
    }[this.seen];
  }

  get revocations(): string {
    const { deepest, last } = this;
    if (!deepest || !last) return "nothing";
    const stability = `stable from ${formatMs(last.stableAtMs)}`;
    return (
      `up to ${counted(deepest.depth, "block")} deep (seed ${deepest.seed}); ` +
      `last at ${formatMs(last.atMs)} (seed ${last.seed}, ${stability})`
    );
  }
}
