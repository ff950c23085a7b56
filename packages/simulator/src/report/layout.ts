// A height may take ten milliseconds and a timeout whole seconds, so no linear axis shows both.
// This one keeps the order of events, gives each the room that it needs, and shortens the waits.
import type { Run } from "../simulate.ts";
import type { Moment } from "../trace.ts";

/** The timeline wraps into strips of this width, which fits a laptop's screen. */
export const STRIP_WIDTH = 1080;
/** The widest mark, and a little air. */
export const MARK_PITCH = 20;
const ROUND_LABEL_WIDTH = 48;
/** A wait this long is shaded, and labelled with its length. */
const LONG_WAIT_MS = 100;
const LONG_WAIT_WIDTH = 68;

/** A position along the unwrapped timeline. */
export interface Point {
  readonly x: number;
  readonly atMs: number;
}

export type Mark = Moment & Point;

export interface Layout {
  readonly marks: readonly Mark[];
  readonly waits: readonly { readonly from: Point; readonly to: Point }[];
  readonly stable: Point | undefined;
  readonly end: Point;
}

export function stripOf(x: number): number {
  return Math.floor(x / STRIP_WIDTH);
}

class Axis {
  readonly waits: { from: Point; to: Point }[] = [];
  #last: Point = { x: 0, atMs: 0 };

  /** The next point, no further left than `leastX`. */
  advance(atMs: number, leastX: number): Point {
    const from = this.#last;
    const waitMs = Math.max(0, atMs - from.atMs);
    const isLong = waitMs >= LONG_WAIT_MS;
    const width = isLong ? LONG_WAIT_WIDTH : Math.round(3 * Math.log2(1 + waitMs));
    let x = Math.max(from.x + width, leastX);
    // A wait's label needs its whole width in one strip, and so does a mark.
    if (isLong && stripOf(x) > stripOf(from.x)) x = stripOf(x) * STRIP_WIDTH + width;
    const edge = stripOf(x + MARK_PITCH / 2) * STRIP_WIDTH;
    this.#last = { x: Math.max(x, edge + MARK_PITCH / 2), atMs };
    if (isLong) this.waits.push({ from, to: this.#last });
    return this.#last;
  }

  /** A point that no lane's mark or label reaches. */
  advanceClear(atMs: number): Point {
    return this.advance(atMs, this.#last.x + ROUND_LABEL_WIDTH + MARK_PITCH / 2);
  }
}

export function layOutTimeline(run: Pick<Run, "moments" | "stableAtMs" | "endedAtMs">): Layout {
  const { moments, stableAtMs, endedAtMs } = run;
  const axis = new Axis();
  const marks: Mark[] = [];
  const freeForMark: number[] = [];
  const freeForLabel: number[] = [];
  let stable: Point | undefined;
  const passStability = (nowMs: number): void => {
    if (stableAtMs !== undefined && stableAtMs <= nowMs) stable ??= axis.advanceClear(stableAtMs);
  };
  for (const moment of moments) {
    const { place, kind, atMs } = moment;
    passStability(atMs);
    const leastX = Math.max(
      freeForMark[place] ?? 0,
      kind === "round" ? (freeForLabel[place] ?? 0) : 0,
      stable ? stable.x + MARK_PITCH : 0,
    );
    const { x } = axis.advance(atMs, leastX);
    marks.push({ ...moment, x });
    freeForMark[place] = x + (kind === "round" ? MARK_PITCH / 2 + 2 : MARK_PITCH);
    if (kind === "round") freeForLabel[place] = x + ROUND_LABEL_WIDTH;
  }
  passStability(endedAtMs);
  return { marks, stable, end: axis.advanceClear(endedAtMs), waits: axis.waits };
}
