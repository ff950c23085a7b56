import { NO_BYTES, utf8 } from "@quorate/crypto";
import { TestChain, testKeys } from "@quorate/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as types from "../src/index.ts";
import { changed, ODD_POWER, refusal, TIME } from "./sample.ts";

const { parseGenesis, renderGenesis, genesisToJsonText } = types;
const { genesis } = new TestChain({ powers: [ODD_POWER], initialHeight: 9, appHash: utf8("h") });
const json = JSON.parse(renderGenesis(genesis));
const START = '{"chain_id":"c","genesis_time":"2024-05-01T12:00:00.123456789Z"';
const appStateOf = (members) =>
  new TextDecoder().decode(parseGenesis(`${START},${members}}`).appState);

test("a genesis survives its file and the RPC, large numbers included", () => {
  const full = {
    ...genesis,
    appState: utf8('{ "supply": 123456789012345678901234567890.0,\n"é":"$&" }'),
  };
  for (const render of [renderGenesis, genesisToJsonText]) {
    expect(render(full)).toContain('"9007199254740993"');
    expect(parseGenesis(render(full))).toEqual(full);
    expect(parseGenesis(render(genesis))).toEqual(genesis);
  }
  expect(genesisToJsonText(genesis)).toBe(JSON.stringify(json));
});

test("what is left out gets CometBFT's default", () => {
  const defaults = { initialHeight: 1, params: types.DEFAULT_PARAMS, validators: [] };
  const expected = { chainId: "c", time: TIME, ...defaults, appHash: NO_BYTES, appState: NO_BYTES };
  expect(parseGenesis(`${START}}`)).toEqual(expected);
  expect(parseGenesis(`${START},"initial_height":"0","validators":null}`)).toEqual(expected);
});

test.each([
  ['"app_state" :\r\n [ 1e400,\r\n -0 ] ', "[ 1e400,\n -0 ]"],
  ['"app_state":"}\\"\\u00e9\\\\","other":{"app_state":1}', '"}\\"\\u00e9\\\\"'],
  ['"app\\u005fstate":{"a":1,"a":2}', '{"a":1,"a":2}'],
  ['"app_state":null', ""],
])("the app state of %j is %j", (members, appState) => {
  expect(appStateOf(members)).toBe(appState);
});

test("an app state of 60 MB is read", () => {
  const appState = `[${'{"a":[1,"\\n"]},'.repeat(700_000)}"${"x".repeat(50_000_000)}"]`;
  expect(parseGenesis(`${START},"app_state":${appState}}`).appState.length).toBe(appState.length);
});

test.each([
  ["genesis_time", undefined, "genesis_time: missing, expected a time"],
  ["genesis_time", "0001-01-01T00:00:00Z", "genesis_time: expected the chain's start"],
  ["chain_id", "", "chain_id: expected text of 1 to 50 bytes"],
  ["chain_id", "é".repeat(26), "chain_id: expected text of 1 to 50 bytes"],
  ["initial_height", "-1", "initial_height: expected a whole number"],
  ["consensus", {}, "consensus: this is the Cosmos SDK's layout"],
  ["consensus_params.block", undefined, "consensus_params.block: missing"],
  [
    "consensus_params.evidence.max_age_duration",
    "48h",
    "consensus_params.evidence.max_age_duration: expected a whole number of nanoseconds",
  ],
  ["validators.1.power", "0", 'validators[1].power: expected a whole number in quotes, from "1"'],
  ["validators.1.power", 10, "validators[1].power: expected a whole number in quotes"],
  ["validators.1.power", String(types.MAX_TOTAL_POWER), "validators: expected a total power"],
  ["validators.1.address", json.validators[0].address, `expected ${json.validators[1].address}`],
  ["validators.1", json.validators[0], "is listed twice"],
  [
    "validators.1",
    { power: "1", pub_key: types.publicKeyToJson(testKeys(1, "secp256k1")[0].publicKey) },
    "validators[1].pub_key: is secp256k1, expected a type in",
  ],
])("a wrong %s is refused (%#)", (path, value, problem) => {
  expect(refusal(() => parseGenesis(JSON.stringify(changed(json, path, value))))).toContain(
    problem,
  );
});

test.each([
  ["", "expected { at line 1, column 1, but the file ends there"],
  ['{\r\n  "a": 1,\r\n}', "expected a name in double quotes at line 3, column 1"],
  ['{"a": [1 2]}', "expected a comma or ] at line 1, column 10"],
  ['{"app_state":1,"app\\u005fstate":2}', "the key at line 1, column 16 is given twice"],
  ['{"a":[{"b":1},{"b":{"b":1},\n"b":2}]}', "the key at line 2, column 1 is given twice"],
  ["{} {}", "expected the end of the file at line 1, column 4"],
  [`{"a":${"[".repeat(100_000)}`, "at most 10000 levels of nesting"],
])("broken JSON is refused with its place (%#)", (text, problem) => {
  expect(refusal(() => parseGenesis(text))).toContain(problem);
});

test("an app state is accepted exactly when JSON.parse accepts it", () => {
  const piece = fc.constantFrom(...'{}[]",:\\ \n01-.eu', "", "null", '"a":');
  const edited = fc
    .tuple(fc.json({ maxDepth: 3 }), fc.nat(), fc.nat(1), piece)
    .map(([text, place, cut, added]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + added + text.slice(at + cut);
    });
  fc.assert(
    fc.property(edited, (appState) => {
      const text = `${START},"app_state":${appState}}`;
      if (refusal(() => parseGenesis(text))) expect(() => JSON.parse(text)).toThrow();
      else expect(() => JSON.parse(text)).not.toThrow();
    }),
    { seed: 1, numRuns: 5000 },
  );
});
