// Splits a JSON file into its top-level members without building their values. JSON.parse cannot
// serve: it forgets how a value was written, and its errors quote the text, which may be a secret.
import { InvalidDataError } from "../invalid-data.ts";

/** Go's limit. */
const MAX_DEPTH = 10_000;

const SPACE = /[ \t\r\n]*/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in a string.
const UNESCAPED = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

class Scanner {
  position = 0;

  constructor(private readonly text: string) {}

  fail(expected: string): never {
    const { text, position } = this;
    let [line, lineStart] = [1, 0];
    for (let at = text.indexOf("\n"); at >= 0 && at < position; at = text.indexOf("\n", at + 1)) {
      [line, lineStart] = [line + 1, at + 1];
    }
    const place = `line ${line}, column ${position - lineStart + 1}`;
    const ending = position === text.length ? ", but the file ends there" : "";
    throw new InvalidDataError(`not valid JSON: expected ${expected} at ${place}${ending}`);
  }

  skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return false;
    this.position = pattern.lastIndex;
    return true;
  }

  take(character: string): boolean {
    this.skip(SPACE);
    if (this.text[this.position] !== character) return false;
    this.position++;
    return true;
  }

  private restOfString(): void {
    do this.skip(UNESCAPED);
    while (this.skip(ESCAPE));
    if (this.text[this.position] !== '"') this.fail("a closing quote or a valid escape");
    this.position++;
  }

  /** Gives the name as written, with its quotes. */
  memberName(): string {
    if (!this.take('"')) this.fail("a name in double quotes");
    const start = this.position - 1;
    this.restOfString();
    const name = this.text.slice(start, this.position);
    if (!this.take(":")) this.fail("a colon");
    return name;
  }

  /** Gives the value as written. A loop, so that deep nesting cannot overflow the stack. */
  value(): string {
    this.skip(SPACE);
    const start = this.position;
    const closers: string[] = [];
    do {
      if (closers.at(-1) === "}") this.memberName();
      const closer = this.take("{") ? "}" : this.take("[") ? "]" : undefined;
      if (closer === undefined) this.scalar();
      else if (!this.take(closer)) {
        if (closers.push(closer) >= MAX_DEPTH) this.fail(`at most ${MAX_DEPTH} levels of nesting`);
        continue;
      }
      while (closers.length > 0 && !this.take(",")) this.close(closers.pop() as string);
    } while (closers.length > 0);
    return this.text.slice(start, this.position);
  }

  private scalar(): void {
    if (this.take('"')) this.restOfString();
    else if (!this.skip(LITERAL)) this.fail("a value");
  }

  close(closer: string): void {
    if (!this.take(closer)) this.fail(`a comma or ${closer}`);
  }

  end(): void {
    this.skip(SPACE);
    if (this.position < this.text.length) this.fail("the end of the file");
  }
}

/** Each member's value as written. Of two members with one name the last counts, as in Go. */
export function splitDocument(text: string): Map<string, string> {
  const scanner = new Scanner(text.replace(/^\uFEFF/, ""));
  const members = new Map<string, string>();
  if (!scanner.take("{")) scanner.fail("{");
  if (!scanner.take("}")) {
    do members.set(JSON.parse(scanner.memberName()), scanner.value());
    while (scanner.take(","));
    scanner.close("}");
  }
  scanner.end();
  return members;
}

export function parseMembers(members: ReadonlyMap<string, string>): Record<string, unknown> {
  return Object.fromEntries(Array.from(members, ([name, value]) => [name, JSON.parse(value)]));
}
