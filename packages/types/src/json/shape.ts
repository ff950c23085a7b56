export interface JsonLimits {
  readonly maxDepth: number;
  readonly maxValues: number;
}

/**
 * For what a node answers. Parsed, an empty list takes twenty times its text; the results of a full
 * block have fewer values than this. At a few thousand levels, `JSON.stringify` overflows the stack.
 */
export const ANSWER_JSON_LIMITS: JsonLimits = { maxDepth: 1000, maxValues: 3_000_000 };

const [QUOTE, COMMA, BACKSLASH] = [0x22, 0x2c, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(at - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

/** The limit that the text exceeds, if any, found before `JSON.parse` has spent memory on it. */
export function jsonExcess(text: string, { maxDepth, maxValues }: JsonLimits): string | undefined {
  let [depth, values] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const opens = code === OPEN_LIST || code === OPEN_OBJECT;
    if (code === QUOTE) at = closingQuote(text, at);
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if (opens && ++depth > maxDepth) return `more than ${maxDepth} levels of nesting`;
    else if ((opens || code === COMMA) && ++values > maxValues) {
      return `more than ${maxValues} values`;
    }
  }
  return undefined;
}
