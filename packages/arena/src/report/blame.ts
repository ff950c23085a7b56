import { counted } from "@quorate/simulator/report";
import type { Blame } from "../blame.ts";
import type { Outcome } from "../play.ts";

/** Ideal signatures have no keys, so an address is the node's number, as long as a real one. */
function addressOf(node: number): string {
  return node.toString(16).toUpperCase().padStart(40, "0");
}

function named(nodes: readonly number[]): string {
  return nodes.length > 0 ? `node${nodes.length > 1 ? "s" : ""} ${nodes.join(", ")}` : "nobody";
}

/** Every run's accusations are judged, but each has its own cast, so only the last is shown. */
export class BlameSeen {
  #last: (Blame & { readonly seed: number }) | undefined;
  #accusingRuns = 0;

  add(seed: number, { blame }: Outcome): void {
    if (!blame) return;
    this.#last = { ...blame, seed };
    if (blame.accused.length > 0) this.#accusingRuns++;
  }

  get fields(): { byzantine?: string[]; accused?: string[] } {
    if (!this.#last) return {};
    const { byzantine, accused } = this.#last;
    return { byzantine: byzantine.map(addressOf), accused: accused.map(addressOf) };
  }

  get lines(): string[] {
    if (!this.#last) return [];
    const { byzantine, accused, seed } = this.#last;
    const runs = counted(this.#accusingRuns, "run");
    return [
      `Byzantine   ${named(byzantine)} (seed ${seed})`,
      `Accused     ${named(accused)} (seed ${seed}); ${runs} accused someone`,
    ];
  }
}
