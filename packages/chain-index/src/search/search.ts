import { matches, type Query } from "@quorate/query";
import type { Clock } from "@quorate/runtime";
import { hashPrefix } from "../store/entries.ts";
import type { View } from "../store/index-store.ts";
import { type Kind, overlap, type Span, sizeOf } from "../store/layout.ts";
import { eventValues, type PlacedRow, RowReader } from "../store/rows.ts";
import { Pacer, Refusal, type Work } from "../work.ts";
import { collect } from "./candidates.ts";
import { type Plan, planQuery } from "./plan.ts";
import { PositionSet } from "./position-set.ts";

export type Hit = Pick<PlacedRow, "hash" | "height" | "index">;

export interface SearchLimits {
  readonly clock: Clock;
  readonly maxCost: number;
  readonly caller: { readonly gone: boolean };
}

export interface SearchRequest {
  readonly kind: Kind;
  readonly query: Query;
  readonly isDescending: boolean;
  /** Which of the matches, counted in that order, to return. */
  readonly page: Span;
}

export interface SearchResult {
  readonly total: number;
  readonly hits: readonly Hit[];
}

/** A lookup costs a few hundred, unless the same bytes have failed in that many blocks. */
const MAX_LOOKUP_COST = 1_000_000;

function pacerFor(view: View, { clock, maxCost, caller }: SearchLimits): Pacer {
  let spent = 0;
  return new Pacer(clock, (cost) => {
    spent += cost;
    if (caller.gone) throw new Refusal("the client has gone");
    if (view.isVoid) throw new Refusal("the index changed during the search; try again");
    if (spent <= maxCost) return;
    throw new Refusal(
      `the query would read more than ${maxCost} index entries (rpc.max_query_cost); ` +
        "add a rarer condition, or a range of heights",
    );
  });
}

/** What the plan finds in each run, in order. */
function* runsOf(view: View, kind: Kind, plan: Plan, within: Span, isDescending: boolean) {
  for (const run of isDescending ? view.runs.toReversed() : view.runs) {
    const span = overlap(run[kind], within);
    if (sizeOf(span) === 0) continue;
    const found = new PositionSet(span);
    yield { found, work: collect(plan, { store: view.store, runId: run.id, span }, found) };
  }
}

function* findPage(view: View, request: SearchRequest): Work<SearchResult> {
  const { kind, query, isDescending, page } = request;
  const plan = planQuery(kind, query, view);
  const rows = new RowReader(view.store, kind);
  const onPage: number[] = [];
  let total = 0;

  if (plan.isExact && plan.ways.length === 0) {
    // Positions have no gaps, so a range of heights is counted without reading it.
    total = sizeOf(plan.span);
    const [from, to] = overlap(page, [0, total]);
    for (let rank = from; rank < to; rank++) {
      onPage.push(isDescending ? plan.span[1] - 1 - rank : plan.span[0] + rank);
    }
  } else {
    for (const { found, work } of runsOf(view, kind, plan, plan.span, isDescending)) {
      if (yield* work) {
        const count = found.count();
        const wanted = onPage.length + sizeOf(overlap(page, [total, total + count]));
        for (const position of found.positions(isDescending, Math.max(0, page[0] - total))) {
          if (onPage.length === wanted) break;
          onPage.push(position);
        }
        total += count;
        continue;
      }
      for (const position of found.positions(isDescending)) {
        const row = rows.read(position);
        if (row && matches(query, eventValues(kind, row))) {
          if (total >= page[0] && total < page[1]) onPage.push(position);
          total++;
        }
        yield rows.takeCost();
      }
    }
  }

  const hits: Hit[] = [];
  for (const position of onPage) {
    const row = rows.read(position);
    if (row) hits.push({ hash: row.hash, height: row.height, index: row.index });
    yield 0;
  }
  return { total, hits };
}

/** Counts every match, and holds only one page of them. */
export function search(
  view: View,
  request: SearchRequest,
  limits: SearchLimits,
): Promise<SearchResult> {
  return pacerFor(view, limits).run(findPage(view, request));
}

function* findHash(view: View, kind: Kind, hash: string): Work<Hit | undefined> {
  const plan: Plan = { step: "seek", prefix: hashPrefix(kind, hash), isExact: false };
  const rows = new RowReader(view.store, kind);
  let latest: Hit | undefined;
  for (const { found, work } of runsOf(view, kind, plan, view.extent[kind], true)) {
    yield* work;
    for (const position of found.positions(true)) {
      const row = rows.read(position);
      if (row?.hash === hash) {
        if (row.code === 0) return row;
        latest ??= row;
      }
      yield rows.takeCost();
    }
  }
  return latest;
}

/** Of the same bytes in several blocks: the latest success, or else the latest failure. */
export function lookUp(
  view: View,
  kind: Kind,
  hash: string,
  limits: Omit<SearchLimits, "maxCost">,
): Promise<Hit | undefined> {
  return pacerFor(view, { ...limits, maxCost: MAX_LOOKUP_COST }).run(findHash(view, kind, hash));
}
