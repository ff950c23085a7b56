import type { Random } from "../random.ts";
import { mutateText } from "./text.ts";

const WORDS = [
  "{",
  "}",
  "[",
  "]",
  ",",
  ":",
  '"',
  "true",
  "\\u0000",
  "\\ud800",
  '{"a":',
  "[]",
  "-0",
];
const NUMBERS = [0, 1, -1, 2, 0.5, 2 ** 31 - 1, 2 ** 31, 2 ** 53 - 1, 2 ** 53, 2 ** 63, 1e300];
const ODD_VALUES = [null, true, "", [], {}, [null], [[]], ...NUMBERS, ...NUMBERS.map(String)];

/** Stands for lists nested more deeply than recursive code can follow, `JSON.stringify` included. */
const DEEP = "(deep)";
const DEEP_TEXT = "[".repeat(20_000) + "]".repeat(20_000);

type Place = readonly [holder: Record<string, unknown>, key: string];

function placesIn(value: unknown): Place[] {
  if (typeof value !== "object" || value === null) return [];
  const holder = value as Record<string, unknown>;
  return Object.keys(holder).flatMap((key): Place[] => [[holder, key], ...placesIn(holder[key])]);
}

function edit(random: Random, root: object): void {
  const places = placesIn(root);
  const [holder, key] = random.pick(places);
  const value = holder[key];
  const valueAt = ([other, name]: Place): unknown => structuredClone(other[name]);
  if (Array.isArray(value) && value.length > 0 && random.oneIn(2)) {
    const added = random.oneIn(2) ? [structuredClone(random.pick(value))] : [];
    value.splice(random.below(value.length), random.below(2), ...added);
    return;
  }
  if (typeof value !== "object" && /^\d{1,15}$/.test(String(value)) && random.oneIn(2)) {
    const near = Number(value) + random.below(7) - 2;
    holder[key] = typeof value === "string" ? String(near) : near;
    return;
  }
  holder[key] = random.pick<() => unknown>([
    () => structuredClone(random.pick(ODD_VALUES)),
    () => (typeof value === "string" ? mutateText(random, value) : random.pick(NUMBERS)),
    // A value of the same name from elsewhere has the right form, and so gets further.
    () => valueAt(random.pick(places.filter(([, name]) => name === key))),
    () => valueAt(random.pick(places)),
    () => (random.oneIn(4) ? DEEP : undefined),
  ])();
}

/** Mostly changes values and keeps the syntax. The result always differs in more than its spacing. */
export function mutateJson(random: Random, text: string): string {
  if (random.oneIn(5)) return mutateText(random, text, WORDS);
  const root = { value: JSON.parse(text) };
  const original = JSON.stringify(root);
  do edit(random, root);
  while (random.oneIn(4) || JSON.stringify(root) === original);
  return (JSON.stringify(root.value) ?? "").replaceAll(`"${DEEP}"`, DEEP_TEXT);
}
