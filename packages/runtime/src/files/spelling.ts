import { InvalidDataError, placeOf, type UnknownKey } from "@quorate/types";
import { distance } from "fastest-levenshtein";

/** Two letters swapped count as two. */
const MOST_TYPOS = 2;
/** Longer than any real key, and shorter than any secret. */
const MAX_KEY_LENGTH = 40;
const MAX_WARNINGS = 10;

function typosBetween(given: string, real: string): number {
  const letters = (key: string): string => key.toLowerCase().replace(/[-_ ]/g, "");
  return distance(letters(given.slice(0, MAX_KEY_LENGTH)), letters(real));
}

export function nearestKey(given: string, realKeys: readonly string[]): string {
  return realKeys.reduce((best, key) =>
    typosBetween(given, key) < typosBetween(given, best) ? key : best,
  );
}

function shown(key: string): string {
  if (key.length > MAX_KEY_LENGTH) return "(a long key)";
  return /^[\w-]+$/.test(key) ? key : JSON.stringify(key);
}

/**
 * For one JSON file. Refuses a key that is nearly a real one. Any other gets only a warning,
 * since tools add keys of their own, which CometBFT ignores.
 */
export function spellChecker(warn: (message: string) => void): (unknown: UnknownKey) => void {
  const seen = new Set<string>();
  return ({ path, key, realKeys }) => {
    const nearest = nearestKey(key, realKeys);
    const place = placeOf([...path, shown(key)]);
    if (typosBetween(key, nearest) <= MOST_TYPOS) {
      throw new InvalidDataError(`${place}: unknown key; did you mean ${nearest}?`);
    }
    if (seen.size > MAX_WARNINGS || seen.has(key)) return;
    if (seen.add(key).size > MAX_WARNINGS) warn("it has further unknown keys");
    else warn(`${place}: unknown key, which is ignored; the nearest real one is ${nearest}`);
  };
}
