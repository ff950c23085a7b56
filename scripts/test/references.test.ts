import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MEANINGS } from "../../packages/runtime/src/config/meanings.ts";
import { fillKeyTables } from "../references/config.mjs";
import { referencePages } from "../references/pages.mjs";

const page = readFileSync(join(import.meta.dirname, "../../docs/configuration.md"), "utf8");

test("the references are what `pnpm references` writes", async () => {
  const pages = await referencePages();
  expect(pages).toHaveLength(2);
  for (const { file, text } of pages) {
    expect(readFileSync(file, "utf8"), `${file} is stale: run \`pnpm references\``).toBe(text);
  }
});

test("a default that was edited in the page is put right", () => {
  const edited = page.replace(/(`rpc.unsafe` \| )`false`/, "$1`true`");
  expect(edited).not.toBe(page);
  expect(fillKeyTables(edited)).toBe(fillKeyTables(page));
});

test.each([
  [page, { ...MEANINGS, "p2p.pex": undefined }, /meanings.ts lacks: p2p.pex$/],
  [page, { ...MEANINGS, "p2p.gone": "Nothing." }, /what is no key: p2p.gone$/],
  [page.replace("keys: rpc tx_index", "keys: rpc"), MEANINGS, /table for: tx_index.indexer$/],
])("a key cannot be left out of the page, nor linger in it (%#)", (text, meanings, fault) => {
  expect(() => fillKeyTables(text, meanings)).toThrow(fault);
});
