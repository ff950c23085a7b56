import assert from "node:assert/strict";
import { TestChain } from "@quorate/testkit";
import { InvalidDataError, parseGenesis, renderGenesis } from "@quorate/types";
import { splitDocument } from "@quorate/types/json/document";
import { mutateJson } from "../mutate/json.ts";
import { mutateText } from "../mutate/text.ts";
import type { Target } from "../target.ts";

const DOCUMENT =
  '{"a": [1, -2.5e+3, {"b": null}, []], "\\u0061\\n": "x\\"\\\\", "c": {"d": {}}, "c": true}';

/** The splitter refuses deep nesting, which `JSON.parse` takes. */
const MAX_COMPARED_CHARACTERS = 1000;

function objectIn(text: string): object | undefined {
  try {
    const value = JSON.parse(text.replace(/^\uFEFF/, ""));
    return typeof value === "object" && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** It must accept what `JSON.parse` reads as an object, with the same members, and nothing else. */
export const jsonDocument: Target = {
  runsPerSecond: 4000,
  prepare: () => async (random, tally) => {
    const text = random.pick([mutateJson, mutateText])(random, DOCUMENT);
    const members = await tally.attempt(InvalidDataError, () => splitDocument(text));
    if (text.length > MAX_COMPARED_CHARACTERS) return;
    const entries = members && Array.from(members, ([name, value]) => [name, JSON.parse(value)]);
    assert.deepEqual(entries && Object.fromEntries(entries), objectIn(text));
  },
};

export const genesis: Target = {
  runsPerSecond: 1000,
  prepare() {
    const valid = renderGenesis(new TestChain().genesis);
    return async (random, tally) => {
      const text = mutateJson(random, valid);
      const parsed = await tally.attempt(InvalidDataError, () => parseGenesis(text));
      if (parsed) assert.deepEqual(parseGenesis(renderGenesis(parsed)), parsed);
    };
  },
};
