//   query     = all { "OR" all }
//   all       = part { "AND" part }
//   part      = "(" query ")" | key condition
//   condition = "EXISTS" | "CONTAINS" text | "=" text | comparison ( number | date | time )
import { type Comparison, type Condition, type Query, QueryError } from "./query.ts";
import { readDate, readNumber, readTime } from "./values.ts";

/** As in CometBFT. It also bounds the depth of parentheses, and the work of one match. */
const MAX_QUERY_BYTES = 512;

const SPACE = /\p{White_Space}*/uy;
const WORD = /(?![0-9])[\p{L}\p{Nd}_][\p{L}\p{Nd}_.-]*/uy;
const COMPARISON = /[<>]=?|=/y;
const NUMBER = /\d+(?:\.\d*)?/y;
const MOMENT = /[-\d.:+TZ]*/y;
const RESERVED = new Set(["AND", "EXISTS", "CONTAINS"]);
const MOMENTS = [
  { word: "DATE", kind: "date", read: readDate, example: "2024-05-01" },
  { word: "TIME", kind: "time", read: readTime, example: "2024-05-01T12:00:00Z" },
] as const;

/** Throws a `QueryError`, which gives the position of the fault. */
export function parseQuery(text: string): Query {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(MAX_QUERY_BYTES));
  if (read < text.length) {
    throw new QueryError(read, `maximum query length exceeded (${MAX_QUERY_BYTES} bytes)`);
  }
  return new Parser(text).whole();
}

class Parser {
  private offset = 0;

  constructor(private readonly text: string) {}

  whole(): Query {
    const query = this.any();
    if (this.offset < this.text.length) throw this.expected("AND, OR or the end of the query");
    return query;
  }

  private any(): Query {
    return this.joined("or", () => this.joined("and", () => this.part()));
  }

  private joined(kind: "and" | "or", part: () => Query): Query {
    const first = part();
    const parts = [first];
    while (this.takeWord(kind.toUpperCase())) parts.push(part());
    return parts.length === 1 ? first : { kind, parts };
  }

  private part(): Query {
    if (!this.take(/\(/y)) return this.condition();
    const query = this.any();
    if (!this.take(/\)/y)) throw this.expected("AND, OR or a closing parenthesis");
    return query;
  }

  private condition(): Condition {
    const key = this.peek(WORD);
    if (!key || RESERVED.has(key)) throw this.expected("a key such as transfer.sender");
    this.offset += key.length;
    if (this.takeWord("EXISTS")) return { kind: "exists", key };
    if (this.takeWord("CONTAINS")) return { kind: "contains", key, text: this.quoted(key) };
    const comparison = this.take(COMPARISON) as Comparison | "";
    if (!comparison) throw this.expected("=, <, <=, >, >=, CONTAINS or EXISTS");
    if (comparison === "=" && this.peek(/'/y)) {
      return { kind: "equals", key, text: this.quoted(key) };
    }
    return this.compared(key, comparison);
  }

  private compared(key: string, comparison: Comparison): Condition {
    const number = readNumber(this.take(NUMBER));
    if (number) return { kind: "number", key, comparison, number };
    for (const { word, kind, read, example } of MOMENTS) {
      if (!this.takeWord(word)) continue;
      const moment = this.peek(MOMENT);
      const time = read(moment);
      if (time === undefined || !/^(19|2)/.test(moment)) {
        throw this.expected(`a ${kind} such as ${example}, in the years 1900 to 2999`);
      }
      this.offset += moment.length;
      return { kind, key, comparison, time };
    }
    throw this.expected(`${comparison === "=" ? "'text', " : ""}a number, DATE or TIME`);
  }

  private quoted(key: string): string {
    if (!this.peek(/'/y)) throw this.expected("'text' in single quotes");
    const quoted = this.take(/'[^']*'/y);
    if (!quoted) throw new QueryError(this.offset, "this quote is never closed");
    const text = quoted.slice(1, -1);
    // Events give hashes in capitals, and clients in either case.
    return key === "tx.hash" ? text.toUpperCase() : text;
  }

  /** Skips white space, and gives what then matches, or "". */
  private peek(pattern: RegExp): string {
    this.offset += this.matchHere(SPACE).length;
    return this.matchHere(pattern);
  }

  private matchHere(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text)?.[0] ?? "";
  }

  private take(pattern: RegExp): string {
    const found = this.peek(pattern);
    this.offset += found.length;
    return found;
  }

  private takeWord(word: string): boolean {
    return this.peek(WORD) === word && this.take(WORD) !== "";
  }

  private expected(wanted: string): QueryError {
    const next = this.peek(/\S{1,30}/uy);
    const found = next ? JSON.stringify(next) : "the end of the query";
    return new QueryError(this.offset, `expected ${wanted}, got ${found}`);
  }
}
