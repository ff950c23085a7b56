import type { Random } from "../random.ts";

const ODD_TEXTS = [
  ..."\0\n\r\t \"'\\-+.,:%09eé\ufeff\u2028\ud800😀",
  ..."__proto__ constructor null 1e999 4294967296 9007199254740993 9223372036854775808".split(" "),
];
const TOKEN = /\d+|\p{L}+|./gsu;

function edit(random: Random, text: string, words: readonly string[]): string {
  const tokens: string[] = (random.oneIn(3) ? [...text] : text.match(TOKEN)) ?? [];
  const at = random.below(tokens.length + 1);
  const word = random.pick(words.length > 0 && random.oneIn(2) ? words : ODD_TEXTS);
  const span = tokens.slice(at, at + 1 + random.below(4)).join("");
  random.pick<() => unknown>([
    () => tokens.splice(at, 1, word),
    () => tokens.splice(at, 0, word),
    () => tokens.splice(at, 1, String(random.below(70)).padStart(2, "0")),
    () => tokens.splice(at, 1 + random.below(3)),
    () => tokens.splice(at, 0, span.slice(0, 20).repeat(random.oneIn(30) ? 12_000 : 1)),
    () => tokens.splice(at),
  ])();
  return tokens.join("");
}

/** `words` are those of the text's grammar. The result always differs. */
export function mutateText(random: Random, text: string, words: readonly string[] = []): string {
  let mutated = text;
  do mutated = edit(random, mutated, words);
  while ((mutated.length < 2 * text.length && random.oneIn(3)) || mutated === text);
  return mutated;
}
