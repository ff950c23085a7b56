import assert from "node:assert/strict";
import { TestChain } from "@quorate/testkit";
import { InvalidDataError, parseGenesis, renderGenesis } from "@quorate/types";
import { parseJsonFile, parseObjectFile, rawObject } from "@quorate/types/json/document";
import { mutateJson } from "../mutate/json.ts";
import { mutateText } from "../mutate/text.ts";
import { Tally, type Target } from "../target.ts";

const DOCUMENT =
  '{"a": [1, -2.5e+3, {"b": null}, []], "\\u0061\\n": "x\\"\\\\", "c": {"d": {}}, "d": true}';

/** The scanner refuses deep nesting, which `JSON.parse` takes. */
const MAX_COMPARED_CHARACTERS = 1000;

function objectIn(text: string): object | undefined {
  try {
    const value = JSON.parse(text.replace(/^\uFEFF/, ""));
    return typeof value === "object" && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The readers must agree with `JSON.parse`, except that two of them refuse a repeated key. */
export const jsonDocument: Target = {
  runsPerSecond: 3000,
  prepare: () => async (random, tally) => {
    const text = random.pick([mutateJson, mutateText])(random, DOCUMENT);
    const whole = await tally.attempt(InvalidDataError, () => rawObject(text));
    if (text.length > MAX_COMPARED_CHARACTERS) return;
    const expected = objectIn(text);
    assert.deepEqual(whole && JSON.parse(whole), expected);
    await new Tally().attempt(expected ? /is given twice/ : InvalidDataError, () => {
      const { json, raw } = parseObjectFile(text, "c");
      assert.deepEqual(raw === undefined ? json : { ...json, c: JSON.parse(raw) }, expected);
      assert.deepEqual(parseJsonFile(text), expected);
    });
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
