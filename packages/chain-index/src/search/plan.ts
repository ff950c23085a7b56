// A plan says which entries lead to a query's matches. It may find more rows, but never fewer.
import { type Condition, type Query, satisfies } from "@quorate/query";
import {
  type Comparing,
  comparedRange,
  type EntryRange,
  equalPrefix,
  hashPrefix,
  keyRange,
  severalPrefix,
  typeRange,
} from "../store/entries.ts";
import type { View } from "../store/index-store.ts";
import { type Kind, overlap, type Span } from "../store/layout.ts";
import { BUILT_IN } from "../store/rows.ts";

/** With `isExact`, whatever the step finds is a match, and no row needs to be read to tell. */
export type Plan =
  /** The entries that differ only in their positions. */
  | { readonly step: "seek"; readonly prefix: string; readonly isExact: boolean }
  /** The entries of a range whose values pass the test. Without a test, all, as candidates. */
  | { readonly step: "scan"; readonly range: EntryRange; readonly test?: Condition }
  | { readonly step: "union"; readonly parts: readonly Plan[] }
  /** Within the span, what the cheapest of the ways finds. Without any way, every row. */
  | {
      readonly step: "race";
      readonly span: Span;
      readonly ways: readonly Plan[];
      readonly isExact: boolean;
    };

export type Race = Extract<Plan, { step: "race" }>;

const EVERYWHERE: Span = [0, Number.POSITIVE_INFINITY];
const NOWHERE: Span = [0, 0];

function conjuncts(query: Query): Query[] {
  return query.kind === "and" ? query.parts.flatMap(conjuncts) : [query];
}

function isCondition(query: Query): query is Condition {
  return "key" in query;
}

/** The heights that meet the condition, if that is all there is to it. */
function heightsOf(kind: Kind, query: Query): Span | undefined {
  if (!isCondition(query)) return undefined;
  if (query.key === "tm.event")
    return satisfies(query, BUILT_IN[kind].event) ? EVERYWHERE : NOWHERE;
  if (query.kind === "exists" && isBuiltIn(kind, query.key)) return EVERYWHERE;
  if (kind === "tx" && query.key === "tx.hash" && query.kind === "equals") {
    return /^[0-9A-F]{64}$/.test(query.text) ? undefined : NOWHERE;
  }
  if (query.key !== `${kind}.height`) return undefined;
  if (query.kind === "equals") {
    const height = Number(query.text);
    return Number.isSafeInteger(height) && `${height}` === query.text
      ? [height, height + 1]
      : NOWHERE;
  }
  if (query.kind !== "number") return undefined;
  const floor = Math.min(Number(query.number.whole), Number.MAX_SAFE_INTEGER);
  const ceiling = query.number.fraction ? floor + 1 : floor;
  const spans = {
    "<": [0, ceiling],
    "<=": [0, floor + 1],
    "=": [ceiling, floor + 1],
    ">=": [ceiling, EVERYWHERE[1]],
    ">": [floor + 1, EVERYWHERE[1]],
  } as const;
  return spans[query.comparison];
}

/** True for those keys' bare types too. */
function isBuiltIn(kind: Kind, key: string): boolean {
  return BUILT_IN[kind].keys.some((own) => own === key || own.startsWith(`${key}.`));
}

function planCondition(kind: Kind, condition: Condition): Plan {
  const { key } = condition;
  if (kind === "tx" && key === "tx.hash" && condition.kind === "equals") {
    return { step: "seek", prefix: hashPrefix(kind, condition.text), isExact: false };
  }
  if (isBuiltIn(kind, key)) return { step: "race", span: EVERYWHERE, ways: [], isExact: false };
  const range = "comparison" in condition ? comparedRange(kind, condition) : keyRange(kind, key);
  const own: Plan =
    condition.kind === "equals"
      ? { step: "seek", prefix: equalPrefix(kind, key, condition.text), isExact: true }
      : { step: "scan", range, test: condition };
  if (!satisfies(condition, "")) return own;
  // The key may be a bare type.
  return { step: "union", parts: [own, { step: "scan", range: typeRange(kind, key) }] };
}

/** For `a > 1 AND a < 9`: the values between, and the rows in which two values may share the job. */
function planBetween(kind: Kind, parts: readonly Query[]): Plan[] {
  const comparisons = parts.filter((part): part is Comparing => "comparison" in part);
  return comparisons.flatMap((first, index): Plan[] => {
    const { key } = first;
    const isAlike = (other: Comparing): boolean => other.key === key && other.kind === first.kind;
    const alike = comparisons.filter(isAlike);
    if (alike.length < 2 || comparisons.findIndex(isAlike) < index) return [];
    if (isBuiltIn(kind, key)) return [];
    const range = alike
      .map((each) => comparedRange(kind, each))
      .reduce((a, b) => [a[0] > b[0] ? a[0] : b[0], a[1] < b[1] ? a[1] : b[1]]);
    const several: Plan = { step: "seek", prefix: severalPrefix(kind, key), isExact: false };
    return [{ step: "union", parts: [{ step: "scan", range }, several] }];
  });
}

function isEveryRow(plan: Plan): boolean {
  return plan.step === "race" && plan.ways.length === 0;
}

export function planQuery(kind: Kind, query: Query, view: View): Race {
  let heights = view.extent.block;
  const parts = conjuncts(query).filter((part) => {
    const allowed = heightsOf(kind, part);
    if (allowed) heights = overlap(heights, allowed);
    return !allowed;
  });
  const ways = parts.map((part): Plan => {
    if (isCondition(part)) return planCondition(kind, part);
    return { step: "union", parts: part.parts.map((each) => planQuery(kind, each, view)) };
  });
  return {
    step: "race",
    span: kind === "tx" ? view.txsAt(heights) : heights,
    ways: [...planBetween(kind, parts), ...ways.filter((way) => !isEveryRow(way))],
    isExact: parts.length <= 1 && !ways.some(isEveryRow),
  };
}
