import { NIL } from "../check/ballots.ts";
import type { Mark, Point } from "./layout.ts";

/** A state that one node was in, from the event that began it. */
export interface Span {
  readonly from: Mark;
  readonly to: Point;
}

function spansOf(
  marks: readonly Mark[],
  end: Point,
  begins: (mark: Mark) => boolean,
  ends: (mark: Mark, began: Mark) => boolean,
): Span[] {
  const spans: Span[] = [];
  const open = new Map<number, Mark>();
  for (const mark of marks) {
    const from = open.get(mark.place);
    if (from && ends(mark, from)) {
      spans.push({ from, to: mark });
      open.delete(mark.place);
    }
    if (!open.has(mark.place) && begins(mark)) open.set(mark.place, mark);
  }
  return [...spans, ...[...open.values()].map((from) => ({ from, to: end }))];
}

function isLock({ kind, value }: Mark): boolean {
  return kind === "precommit" && value !== NIL;
}

/** A restart signs old votes and decides old heights again, and that ends no lock. */
function endsLock(mark: Mark, lock: Mark): boolean {
  const heightsLater = (mark.height ?? 0) - (lock.height ?? 0);
  if (mark.kind === "decision") return heightsLater >= 0;
  return isLock(mark) && (heightsLater || (mark.round ?? 0) - (lock.round ?? 0)) > 0;
}

/** From a precommit for a block, until the next such or the height's decision. */
export function locksOf(marks: readonly Mark[], end: Point): Span[] {
  return spansOf(marks, end, isLock, endsLock);
}

export function downtimesOf(marks: readonly Mark[], end: Point): Span[] {
  return spansOf(
    marks,
    end,
    ({ kind }) => kind === "crash",
    ({ kind }) => kind === "start",
  );
}

export function roundsOf(marks: readonly Mark[], end: Point): Span[] {
  const isRound = ({ kind }: Mark): boolean => kind === "round";
  return spansOf(marks, end, isRound, isRound);
}
