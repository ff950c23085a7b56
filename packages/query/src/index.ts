export { type EventValues, matches, satisfies } from "./match.ts";
export { parseQuery } from "./parse.ts";
export { type Comparison, type Condition, type Query, QueryError } from "./query.ts";
export { type Decimal, readDate, readNumber, readTime } from "./values.ts";
