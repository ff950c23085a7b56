import { satisfies } from "@quorate/query";
import type { KeyValueStore } from "@quorate/storage";
import { positionOf, positionText, valueIn } from "../store/entries.ts";
import { overlap, type Span, sizeOf } from "../store/layout.ts";
import { readPages } from "../store/pages.ts";
import type { Work } from "../work.ts";
import type { Plan, Race } from "./plan.ts";
import { PositionSet } from "./position-set.ts";

/** Some positions of one run. */
export interface Scope {
  readonly store: KeyValueStore;
  readonly runId: number;
  readonly span: Span;
}

/** Finding a page takes about as long as reading this many entries. */
const SEEK_COST = 4;
/** Lets each way of a race read a page or two, however few the rows. */
const RACE_ALLOWANCE = 256;
const POSITIONS_PER_COST = 1024;

/** Adds every match in the scope to `found`. Returns true if it has added nothing else. */
export function* collect(plan: Plan, scope: Scope, found: PositionSet): Work<boolean> {
  if (plan.step === "race") return yield* race(plan, scope, found);
  if (plan.step === "scan") return yield* scan(plan, scope, found);
  let isExact = true;
  if (plan.step === "union") {
    for (const part of plan.parts) isExact = (yield* collect(part, scope, found)) && isExact;
    return isExact;
  }
  const [from, to] = scope.span;
  const range = [plan.prefix + positionText(from), plan.prefix + positionText(to)] as const;
  for (const entries of readPages(scope.store, scope.runId, range)) {
    for (const entry of entries) found.add(positionOf(entry));
    isExact &&= plan.isExact || entries.length === 0;
    yield Math.max(SEEK_COST, entries.length);
  }
  return isExact;
}

function* scan(
  { range, test }: Extract<Plan, { step: "scan" }>,
  { store, runId, span: [from, to] }: Scope,
  found: PositionSet,
): Work<boolean> {
  let isExact = true;
  for (const entries of readPages(store, runId, range)) {
    for (const entry of entries) {
      const position = positionOf(entry);
      if (position < from || position >= to) continue;
      if (test?.kind !== "exists") {
        const value = valueIn(entry);
        if (!test || value === undefined) isExact = false;
        else if (!satisfies(test, value)) continue;
      }
      found.add(position);
    }
    yield Math.max(SEEK_COST, entries.length);
  }
  return isExact;
}

/**
 * Nothing tells beforehand which condition is rare, so all are read side by side until one ends.
 * Once that has cost about as much as reading the rows would, the rows are read instead.
 */
function* race({ ways, isExact, ...plan }: Race, outer: Scope, found: PositionSet): Work<boolean> {
  const scope = { ...outer, span: overlap(outer.span, plan.span) };
  const rows = sizeOf(scope.span);
  if (rows === 0) return true;
  const racers = ways.map((way) => {
    const own = new PositionSet(found.span);
    return { own, work: collect(way, scope, own), spent: 0 };
  });
  let allowance = RACE_ALLOWANCE + (isExact ? 2 * rows : rows / 4);
  while (racers.length > 0 && allowance > 0) {
    const racer = racers.reduce((a, b) => (b.spent < a.spent ? b : a));
    const step = racer.work.next();
    if (step.done) {
      found.addAll(racer.own);
      return isExact && step.value;
    }
    racer.spent += step.value;
    allowance -= step.value;
    yield step.value;
  }
  found.addSpan(scope.span);
  yield Math.ceil(rows / POSITIONS_PER_COST);
  return isExact && racers.length === 0;
}
