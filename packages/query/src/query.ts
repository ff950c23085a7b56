import type { Decimal } from "./values.ts";

export type Comparison = "=" | "<" | "<=" | ">" | ">=";

/** A test of the values under one composite key, such as `transfer.amount`. */
export type Condition = { readonly key: string } & (
  | { readonly kind: "exists" }
  | { readonly kind: "equals" | "contains"; readonly text: string }
  | { readonly kind: "number"; readonly comparison: Comparison; readonly number: Decimal }
  | { readonly kind: "date" | "time"; readonly comparison: Comparison; readonly time: bigint }
);

export type Query =
  | Condition
  | { readonly kind: "and"; readonly parts: readonly Query[] }
  | { readonly kind: "or"; readonly parts: readonly Query[] };

export class QueryError extends Error {
  override readonly name: string = "QueryError";

  /** `offset` counts from 0, as an index into the query's string does. */
  constructor(
    readonly offset: number,
    reason: string,
  ) {
    super(`offset ${offset}: ${reason}`);
  }
}
