import { TestChain, testContext, testKeys } from "@quorate/testkit";
import { renderGenesis, renderNodeKey, renderValidatorKey } from "@quorate/types";
import { expect, test } from "vitest";
import { readGenesis, readNodeKey, readValidatorKey, UserError } from "../src/index.ts";

const genesis = { ...new TestChain().genesis, appState: new TextEncoder().encode('"Zoë"') };
const text = renderGenesis(genesis);
const [[edKey], [secpKey]] = [testKeys(1), testKeys(1, "secp256k1")];

async function homeWith(setting, content) {
  const context = testContext({ home: "/home" });
  await context.disk.replace(context.config[setting], Buffer.from(content));
  return context;
}

async function complaint(reading) {
  const error = await reading.catch((error) => error);
  expect(error).toBeInstanceOf(UserError);
  return error.message;
}

test.each([
  ["UTF-8", text],
  ["UTF-8 with a byte-order mark and CRLF", `\uFEFF${text.replaceAll("\n", "\r\n")}`],
  ["little-endian UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
])("a genesis in %s is read", async (_, content) => {
  expect(await readGenesis(await homeWith("genesisFile", content))).toEqual(genesis);
});

test.each([
  [text.replace('"10"', '"ten"'), "validators[0].power: expected a whole number in quotes"],
  [
    Buffer.from(text, "latin1"),
    `line ${text.split("\n").length - 2}: expected text saved as UTF-8`,
  ],
  ["", "not valid JSON"],
])("a bad genesis is named, with what was expected (%#)", async (content, problem) => {
  const message = await complaint(readGenesis(await homeWith("genesisFile", content)));
  expect(message).toContain(`/home/config/genesis.json: ${problem}`);
});

test("a validator key may be secp256k1, but a node key may not", async () => {
  const validator = await homeWith("privValidatorKeyFile", renderValidatorKey(secpKey));
  expect((await readValidatorKey(validator)).publicKey).toEqual(secpKey.publicKey);
  const node = await homeWith("nodeKeyFile", renderNodeKey(edKey));
  expect((await readNodeKey(node)).publicKey).toEqual(edKey.publicKey);
  expect(await complaint(readNodeKey(await homeWith("nodeKeyFile", renderNodeKey(secpKey))))).toBe(
    "/home/config/node_key.json: priv_key.type: expected tendermint/PrivKeyEd25519 for a node key",
  );
});

test.each([
  ["genesis.json", readGenesis],
  ["node_key.json", readNodeKey],
  ["priv_validator_key.json", readValidatorKey],
])("a missing %s suggests quorate init", async (file, read) => {
  const message = await complaint(read(testContext({ home: "/home" })));
  expect(message).toContain(`/home/config/${file} does not exist`);
  expect(message).toContain("quorate init");
});

test("a file that cannot be read is named, with the reason", async () => {
  const disk = { locate: (path) => path, read: () => Promise.reject(new Error("no permission")) };
  expect(await complaint(readGenesis(testContext({ home: "/home", disk })))).toBe(
    "cannot read the genesis file /home/config/genesis.json: no permission",
  );
});
