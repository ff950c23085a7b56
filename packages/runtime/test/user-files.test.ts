import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  conformancePath,
  hasConformanceData,
  TestChain,
  tempDir,
  testKeys,
  WAYS_TO_SAVE,
} from "@quorate/testkit";
import {
  commitSchema,
  commitToJson,
  fromJson,
  parseGenesis,
  parseJsonFile,
  parseKeyFile,
  renderGenesis,
  renderValidatorKey,
} from "@quorate/types";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadConfig, parseUserFile, readUserFile } from "../src/index.ts";
import { homeWith } from "./home.ts";

const chain = new TestChain({ appHash: new Uint8Array([0xab, 0xcd]) }).addBlocks(1);
const genesis = renderGenesis(chain.genesis);
const key = renderValidatorKey(testKeys(1)[0]);
const commit = JSON.stringify(commitToJson(chain.at(1).commit), null, 2);
const parseCommit = (text) => fromJson(commitSchema, parseJsonFile(text), "");
const FILES = [
  [genesis, parseGenesis],
  [key, (text) => parseKeyFile(text).secret],
  [commit, parseCommit],
];

const read = (content, parse) => parseUserFile("f.json", Buffer.from(content), parse);

function watchWarnings() {
  const spy = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.flat();
}

test.each(WAYS_TO_SAVE)("a file saved %s means the same", (_, save) => {
  for (const [text, parse] of FILES) expect(read(save(text), parse)).toEqual(parse(text));
  const toml = 'moniker = "Zoë"\n[mempool]\nsize = 7\n';
  expect(loadConfig(homeWith(save(toml)))).toMatchObject({ moniker: "Zoë", mempool: { size: 7 } });
});

test("hex may be in lower case and start with 0x, but only in a file", () => {
  const prefixed = (text) =>
    text.replace(/(?<=(?:hash|address)": ")\w+/g, (digits) => `0x${digits.toLowerCase()}`);
  for (const [text, parse] of FILES) {
    expect(read(prefixed(text), parse)).toEqual(parse(text));
    expect(() => parse(prefixed(text))).toThrow("expected hex digits");
  }
});

test.each(["1970-01-01T02:00:01+02:00", "1969-12-31 22:30:01 -0130", "1970-01-01t00:00:01z"])(
  "%s is one second into 1970",
  (time) => {
    const text = JSON.stringify({ chain_id: "c", genesis_time: time });
    expect(read(text, parseGenesis).time).toBe(1_000_000_000n);
  },
);

test("a config takes ids, lists, hashes and times as people type them", () => {
  const [a, b] = ["ab".repeat(20), "cd".repeat(20)];
  const config = loadConfig(
    homeWith(`priv_validator_new_until = 1970-01-01T02:00:01+02:00
      p2p.persistent_peers = " 0x${a.toUpperCase()}@one:1 , ${b}@two:2, "
      p2p.private_peer_ids = """0X${a}\n${b}"""
      statesync.trust_hash = "0x${"eF".repeat(32)}"`),
  );
  expect(config.privValidatorNewUntil).toBe(1_000_000_000n);
  expect(config.p2p.persistentPeers).toEqual([
    { id: a, host: "one", port: 1 },
    { id: b, host: "two", port: 2 },
  ]);
  expect(config.p2p.privatePeerIds).toEqual([a, b]);
  expect(config.statesync.trustHash).toEqual(new Uint8Array(32).fill(0xef));
  expect(() => loadConfig(homeWith("priv_validator_new_until = 2030-01-01T02:00:00"))).toThrow(
    "priv_validator_new_until: expected a time",
  );
});

test.each([
  [0, "app_hash", "app_sate", ""],
  [0, "initial_height", "initialHeight", ""],
  [0, "max_gas", "max_gaz", "consensus_params.block."],
  [0, "name", "nmae", "validators[0]."],
  [1, "address", "adress", ""],
  [1, "priv_key", "privkey", ""],
  [2, "timestamp", "time_stamp", "signatures[0]."],
])("in file %i, %s misspelt as %s is refused", (index, real, typo, path) => {
  const [text, parse] = FILES[index];
  const meant = typo === "app_sate" ? "app_state" : real;
  expect(() => read(text.replace(`"${real}"`, `"${typo}"`), parse)).toThrow(
    `f.json: ${path}${typo}: unknown key; did you mean ${meant}?`,
  );
});

test("any other unknown key is reported once, with the nearest real one", () => {
  const warnings = watchWarnings();
  const text = genesis.replaceAll('"name"', '"node_name"');
  read(text, parseGenesis);
  expect(read(text, parseGenesis).validators[0].name).toBe("");
  expect(warnings()).toEqual([
    "warning: f.json: validators[0].node_name: unknown key, which is ignored; the nearest real one is name",
  ]);
});

test("unknown keys can neither flood the terminal nor show a secret", () => {
  const warnings = watchWarnings();
  const json = JSON.parse(key);
  const extra = Object.fromEntries(Array.from({ length: 99 }, (_, n) => [`\x1b${n}`, n]));
  read(JSON.stringify({ [json.priv_key.value]: 1, ...json, ...extra }), parseKeyFile);
  expect(warnings()).toHaveLength(11);
  expect(warnings().join()).not.toContain("\x1b");
  expect(warnings().join()).not.toContain(json.priv_key.value.slice(0, 8));
});

test.each([
  [Buffer.from('{\n"é":1}', "latin1"), "line 2: expected text saved as UTF-8 or UTF-16"],
  [Buffer.from("fffe00007b0000007d000000", "hex"), "line 1: expected text saved as UTF-8"],
  ['{\r"a": 1,\r"a": 2}', "the key at line 3, column 1 is given twice"],
  [" ".repeat(101), "the file is larger than 100 bytes"],
])("an ambiguous or oversized file is named, with the place and the cause (%#)", (bytes, why) => {
  const file = join(tempDir(), "f.json");
  writeFileSync(file, bytes);
  const options = { namedBy: "--flag", maxBytes: 100 };
  expect(() => readUserFile(file, parseJsonFile, options)).toThrow(`--flag: ${file}: ${why}`);
});

test.skipIf(!hasConformanceData)("CometBFT's genesis and key files load without a warning", () => {
  const warnings = watchWarnings();
  const names = readdirSync(conformancePath("config"), { recursive: true }).sort();
  const found = names.flatMap((name) => {
    if (!/(genesis|_key).*json$/.test(name)) return [];
    const bytes = readFileSync(conformancePath("config", name));
    return name.endsWith("genesis.json")
      ? read(bytes, parseGenesis).chainId
      : read(bytes, parseKeyFile).publicKey.type;
  });
  expect(found.join(" ")).toBe("test-chain ed25519 dockerchain ed25519 ed25519 secp256k1");
  expect(warnings()).toEqual([]);
});
