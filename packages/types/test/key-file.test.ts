import { toBase64 } from "@quorate/crypto";
import { testKeys } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import { parseKeyFile, renderNodeKey, renderValidatorKey } from "../src/index.ts";
import { changed, refusal } from "./sample.ts";

describe.each(["ed25519", "secp256k1"])("a key file of type %s", (type) => {
  const [key, other] = testKeys(2, type);
  const text = renderValidatorKey(key);
  const [json, otherJson] = [JSON.parse(text), JSON.parse(renderValidatorKey(other))];
  const secret = json.priv_key.value;

  test("gives its key back, also with a byte-order mark and CRLF", () => {
    for (const file of [text, renderNodeKey(key), `\uFEFF${text.replaceAll("\n", "\r\n")}`]) {
      expect(parseKeyFile(file)).toMatchObject({ secret: key.secret, publicKey: key.publicKey });
    }
  });

  test.each([
    [
      "address",
      otherJson.address,
      `address: does not belong to priv_key, expected ${json.address}`,
    ],
    ["pub_key", otherJson.pub_key, "pub_key: does not belong to priv_key"],
    ["priv_key", undefined, "priv_key: missing, expected an object"],
    ["priv_key.type", json.pub_key.type, "priv_key.type: expected tendermint/PrivKeyEd25519 or"],
    ["priv_key.value", "AAAA", "priv_key.value has 3 bytes, expected"],
    ["priv_key.value", toBase64(new Uint8Array(type === "ed25519" ? 64 : 32)), "priv_key.value: "],
  ])("is refused with a wrong %s (%#)", (path, value, problem) => {
    expect(refusal(() => parseKeyFile(JSON.stringify(changed(json, path, value))))).toContain(
      problem,
    );
  });

  test("never has its secret quoted, wherever it is damaged", () => {
    const cut = Array.from(text.trim(), (_, at) => text.slice(0, at));
    const quoted = Array.from(text, (_, at) => `${text.slice(0, at)}"${text.slice(at)}`);
    const misplaced = ["address", "priv_key", "priv_key.type", "pub_key.type"].map((path) =>
      JSON.stringify(changed(json, path, secret)),
    );
    const files = [...cut, ...quoted, ...misplaced, secret, text.replace(`"${secret}"`, secret)];
    const messages = files.flatMap((file) => refusal(() => parseKeyFile(file)) ?? []);
    expect(messages).toHaveLength(files.length);
    for (let at = 0; at < 38; at++) expect(messages.join()).not.toContain(secret.slice(at, at + 5));
  });
});
