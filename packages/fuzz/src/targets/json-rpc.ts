import assert from "node:assert/strict";
import { param, RpcError } from "@quorate/rpc";
import { argumentsFromJson, argumentsFromUrl } from "@quorate/rpc/arguments";
import { parseRequests } from "@quorate/rpc/requests";
import { mutateJson } from "../mutate/json.ts";
import { mutateText } from "../mutate/text.ts";
import type { Target } from "../target.ts";

const { required, ...kinds } = param;
/** One of every kind, named after it. */
const PARAMS = Object.entries({ ...kinds, integer: required(kinds.integer) });
const VALUES: Record<string, unknown> = {
  integer: "12",
  boolean: true,
  text: "a.b = 'c'",
  base64: "YT0x",
  hex: "0aFF",
  texts: ["a", "b"],
  objectText: { type: "t", value: { list: [1] } },
};
const BODIES = [
  { jsonrpc: "2.0", id: 1, method: "m", params: VALUES },
  [
    { id: "a\\", method: "m", params: PARAMS.map(([name]) => VALUES[name]) },
    { id: 2 ** 60, method: "m", params: { integer: 1 } },
  ],
].map((body) => JSON.stringify(body));
const QUERY =
  'integer="12"&boolean=true&text="a+%27b\\u00e9\\n"&base64=0x0aFF&hex="k"&texts=["a"]&objectText={"a":[1]}';

export const rpcBody: Target = {
  runsPerSecond: 2000,
  prepare: () => async (random, tally) => {
    const text = mutateJson(random, random.pick(BODIES));
    await tally.attempt(RpcError, () => {
      for (const { id, params, fault } of [parseRequests(text, 10)].flat()) {
        // The id goes into the answer as it is.
        if (id !== undefined) assert.doesNotThrow(() => JSON.parse(id), `the id is ${id}`);
        if (fault) throw fault;
        assert(Number.isSafeInteger(argumentsFromJson(PARAMS, params).integer));
      }
    });
  },
};

export const rpcUrl: Target = {
  runsPerSecond: 4000,
  prepare: () => async (random, tally) => {
    const text = mutateText(random, QUERY, ["&", "=", "%ff", "%2", "0x", "\\ud83d", "\\u", "["]);
    const args = await tally.attempt(RpcError, () => argumentsFromUrl(PARAMS, text));
    if (args) assert(Number.isSafeInteger(args.integer));
  },
};
