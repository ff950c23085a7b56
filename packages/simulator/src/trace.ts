import { createHash } from "node:crypto";
import type { Kind } from "./check/ballots.ts";

/** Something that a timeline shows. */
export interface Moment {
  readonly atMs: number;
  /** The node's place in the plan. */
  readonly place: number;
  readonly kind: Kind | "round" | "decision" | "crash" | "start";
  readonly height?: number;
  readonly round?: number;
  /** The start of a block's hash, or "nil". */
  readonly value?: string;
}

/** What happened in a run. Two runs with one hash delivered the same bytes at the same times. */
export class Trace {
  readonly moments: Moment[] = [];
  readonly #hash = createHash("sha256");

  note(moment: Moment): void {
    this.moments.push(moment);
    this.#hash.update(JSON.stringify(moment));
  }

  delivered(atMs: number, from: number, to: number, payload: Uint8Array): void {
    this.#hash.update(`${atMs} ${from} ${to} ${payload.length} `).update(payload);
  }

  digest(): string {
    return this.#hash.copy().digest("hex");
  }
}
