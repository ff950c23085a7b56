// Reads the text of a JSON file. JSON.parse alone cannot serve: it forgets how a value was written,
// drops one of two keys with the same name, and its errors quote the text, which may be a secret.
import { InvalidDataError } from "../invalid-data.ts";
import { jsonExcess } from "./shape.ts";

/** Go's limit. */
const MAX_DEPTH = 10_000;
/** Parsed, an empty list takes twenty times its text. The largest proof of a fork has fewer. */
const MAX_VALUES = 5_000_000;

const SPACE = /[ \t\r\n]*/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in a string.
const UNESCAPED = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

class Scanner {
  position = 0;

  constructor(private readonly text: string) {}

  private placeAt(position: number): string {
    const { text } = this;
    let [line, lineStart] = [1, 0];
    for (let at = text.indexOf("\n"); at >= 0 && at < position; at = text.indexOf("\n", at + 1)) {
      [line, lineStart] = [line + 1, at + 1];
    }
    return `line ${line}, column ${position - lineStart + 1}`;
  }

  fail(expected: string): never {
    const { text, position } = this;
    const place = this.placeAt(position);
    const ending = position === text.length ? ", but the file ends there; is it cut short?" : "";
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

  /** Refuses a name that is among `earlier`, and adds it to them. */
  memberName(earlier: Set<string> | undefined): string {
    if (!this.take('"')) this.fail("a name in double quotes");
    const start = this.position - 1;
    this.restOfString();
    const written = this.text.slice(start, this.position);
    const name: string = written.includes("\\") ? JSON.parse(written) : written.slice(1, -1);
    if (earlier?.has(name)) {
      throw new InvalidDataError(`the key at ${this.placeAt(start)} is given twice; keep one`);
    }
    earlier?.add(name);
    if (!this.take(":")) this.fail("a colon");
    return name;
  }

  /** Gives the value as written. A loop, so that deep nesting cannot overflow the stack. */
  value(repeatedKeys: "refuse" | "allow"): string {
    this.skip(SPACE);
    const start = this.position;
    const closers: string[] = [];
    const namesByDepth: Set<string>[] = [];
    do {
      if (closers.at(-1) === "}") this.memberName(namesByDepth[closers.length]);
      const closer = this.take("{") ? "}" : this.take("[") ? "]" : undefined;
      if (closer === undefined) this.scalar();
      else if (!this.take(closer)) {
        if (closers.push(closer) >= MAX_DEPTH) this.fail(`at most ${MAX_DEPTH} levels of nesting`);
        if (closer === "}" && repeatedKeys === "refuse") namesByDepth[closers.length] = new Set();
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

function scan<Value>(text: string, read: (scanner: Scanner) => Value): Value {
  const scanner = new Scanner(text.replace(/^\uFEFF/, ""));
  const value = read(scanner);
  scanner.end();
  return value;
}

function withinLimit(text: string): string {
  const excess = jsonExcess(text, { maxDepth: Infinity, maxValues: MAX_VALUES });
  if (excess) throw new InvalidDataError(`the JSON has ${excess}`);
  return text;
}

export function parseJsonFile(text: string): unknown {
  return JSON.parse(scan(withinLimit(text), (scanner) => scanner.value("refuse")));
}

/** Checks only that the text is a JSON object, and gives it without the space around it. */
export function rawObject(text: string): string {
  return scan(text, (scanner) => {
    if (!scanner.take("{")) scanner.fail("{");
    scanner.position--;
    return scanner.value("allow");
  });
}

/** Parses an object, but for the member `rawName`, which is given as it was written. */
export function parseObjectFile(
  text: string,
  rawName?: string,
): { json: Record<string, unknown>; raw: string | undefined } {
  const [names, members] = [new Set<string>(), new Map<string, unknown>()];
  let raw: string | undefined;
  scan(text, (scanner) => {
    if (!scanner.take("{")) scanner.fail("{");
    if (scanner.take("}")) return;
    do {
      const name = scanner.memberName(names);
      if (name === rawName) raw = scanner.value("allow");
      else members.set(name, JSON.parse(withinLimit(scanner.value("refuse"))));
    } while (scanner.take(","));
    scanner.close("}");
  });
  return { json: Object.fromEntries(members), raw };
}
