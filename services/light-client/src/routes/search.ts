import { type Answer, examined, LARGE_ANSWER_BYTES, type Prover } from "@quorate/light";
import { type Query, satisfies } from "@quorate/query";
import { MAX_PER_PAGE, type Paging, param, readQuery } from "@quorate/rpc";
import { check, field, fromJson } from "@quorate/types";
import { z } from "zod";

export const searchParams = { page: param.integer, per_page: param.integer, order_by: param.text };

interface Search extends Paging {
  readonly query?: string | undefined;
  readonly order_by?: string | undefined;
}

export interface Found {
  /** Differs between any two items. */
  readonly place: string;
  /** The values that a query can name and a header proves. */
  readonly facts: ReadonlyMap<string, string>;
  readonly json: object;
}

/** Events are not proved, so a condition on one is taken to hold. */
function admits(query: Query, facts: Found["facts"]): boolean {
  if (query.kind === "and") return query.parts.every((part) => admits(part, facts));
  if (query.kind === "or") return query.parts.some((part) => admits(part, facts));
  const value = facts.get(query.key);
  if (value === undefined) return true;
  // A hash is found in either case.
  return query.kind === "equals" ? query.text.toUpperCase() === value : satisfies(query, value);
}

/** Verifies each item of a page. Nothing can prove that none is missing. */
export async function search(
  prover: Prover,
  kind: "tx" | "block",
  { query = "", page, per_page, order_by = "" }: Search,
  verify: (item: Answer) => Promise<Found>,
): Promise<object> {
  const question = readQuery(query);
  const paging = { page: page?.toString(), per_page: per_page?.toString(), order_by };
  const params = { query, ...paging, ...(kind === "tx" && { prove: true }) };
  const answer = await prover.ask(`${kind}_search`, params, LARGE_ANSWER_BYTES);
  const list = field.list(z.unknown(), MAX_PER_PAGE);
  const schema = field.object({ txs: list, blocks: list, total_count: field.count });
  const result = examined(answer, (json) => fromJson(schema, json, "result"));
  const name = kind === "tx" ? "txs" : "blocks";
  const items = new Map<string, object>();
  for (const item of result[name]) {
    const { place, facts, json } = await verify({ ...answer, result: item });
    examined(answer, () => {
      check(!items.has(place), `it lists ${place} twice`);
      check(admits(question, facts), `${place} does not match the query`);
    });
    items.set(place, json);
  }
  return { [name]: [...items.values()], total_count: String(result.total_count) };
}
