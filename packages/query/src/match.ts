import type { Comparison, Condition, Query } from "./query.ts";
import { compare, compareNumbers, readDate, readNumber, readTime } from "./values.ts";

/** Every value under each composite key, which is an event's type, a dot and an attribute's key. */
export type EventValues = ReadonlyMap<string, readonly string[]>;

/** Each condition may be met by another event, and by any one of its key's values. */
export function matches(query: Query, events: EventValues): boolean {
  if (query.kind === "and") return query.parts.every((part) => matches(part, events));
  if (query.kind === "or") return query.parts.some((part) => matches(part, events));
  if (events.get(query.key)?.some((value) => satisfies(query, value))) return true;
  // A bare event type stands for the empty text, which makes `transfer EXISTS` work.
  return satisfies(query, "") && hasType(events, query.key);
}

function hasType(events: EventValues, type: string): boolean {
  for (const key of events.keys()) {
    if (key.lastIndexOf(".") === type.length && key.startsWith(type)) return true;
  }
  return false;
}

export function satisfies(condition: Condition, value: string): boolean {
  switch (condition.kind) {
    case "exists":
      return true;
    case "equals":
      return value === condition.text;
    case "contains":
      return value.includes(condition.text);
    case "number": {
      const number = readNumber(value);
      if (number === undefined) return false;
      return holds(condition.comparison, compareNumbers(number, condition.number));
    }
    default: {
      const time = condition.kind === "date" ? readDate(value) : readTime(value);
      return time !== undefined && holds(condition.comparison, compare(time, condition.time));
    }
  }
}

function holds(comparison: Comparison, order: number): boolean {
  if (order === 0) return comparison.endsWith("=");
  return comparison.startsWith(order < 0 ? "<" : ">");
}
