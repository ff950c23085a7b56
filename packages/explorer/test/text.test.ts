import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { linkForSearch } from "../src/browser/links.ts";
import { hashOfTx, previewOf, sizeOfBase64 } from "../src/browser/text/bytes.ts";
import { integer, percentOf, sliceText, visible } from "../src/browser/text/format.ts";
import { typedToBase64, wholeNumberIn } from "../src/browser/text/typed.ts";

const base64 = (value) => Buffer.from(value).toString("base64");

test.each([0, 1, 2, 3, 196_608, 1_000_001])("%i bytes get their hash and size", async (length) => {
  const bytes = Buffer.alloc(length, "quorate");
  const hash = createHash("sha256").update(bytes).digest("hex").toUpperCase();
  expect(await hashOfTx(base64(bytes))).toBe(hash);
  expect(sizeOfBase64(base64(bytes))).toBe(length);
});

test.each([
  ["Text", " é=1\n", Buffer.from(" é=1\n")],
  ["Hex", "\ufeff 0xAB cd\r\n", [0xab, 0xcd]],
  ["Base64", "YT1i\r\nYw\u00a0", "a=bc"],
])("%s is sent as the bytes that were meant", (encoding, typed, bytes) => {
  expect(typedToBase64(typed, encoding)).toBe(base64(bytes));
});

test.each([
  ["Hex", "abc", "even number"],
  ["Hex", "ag", "“g” is not a hex digit"],
  ["Base64", "a=b", "length or padding"],
  ["Base64", "a😀", "“😀” is not a base64 digit"],
])("%s %s is refused with its cause", (encoding, typed, cause) => {
  expect(() => typedToBase64(typed, encoding)).toThrow(cause);
});

test("a preview is text even when cut inside a character, and hex otherwise", () => {
  expect(previewOf(base64(`a${"é".repeat(100)}`))).toBe(`a${"é".repeat(59)}…`);
  expect(previewOf(base64([0x61, 0xc3]))).toBe("0x61C3");
});

test("characters that hide or reorder text are spelled out", () => {
  expect(visible("a\u202eb\0\u200b\r\n\t👩‍🚀")).toBe("a\\u{202e}b\\u{0}\\u{200b}\\u{d}\n\t👩‍🚀");
});

test("the pages of a text hold all of it, and split no character", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), fc.integer({ min: 1, max: 5 }), (text, size) => {
      const pages = Array.from({ length: Math.ceil(text.length / size) }, (_, page) =>
        sliceText(text, page * size, (page + 1) * size),
      );
      expect(pages.join("")).toBe(text);
      expect(pages.filter((page) => !page.isWellFormed())).toEqual([]);
    }),
  );
});

test("power keeps every digit, and nearly all of it is not 100%", () => {
  expect(integer("9007199254740993")).toBe("9,007,199,254,740,993");
  expect(percentOf(2n ** 60n - 1n, 2n ** 60n)).toBe(99.9);
});

test.each([
  [" 1,024 ", "#/block/1024"],
  ["block.height > 1", "#/search?q=block.height+%3E+1&in=blocks&page=1"],
  ["a.b='&page=2#'", "#/search?q=a.b%3D%27%26page%3D2%23%27&in=transactions&page=1"],
])("a search for %s leads to its page", (typed, link) => {
  expect(linkForSearch(typed)).toBe(link);
});

test("commas may group thousands, but a decimal comma never makes a number larger", () => {
  expect(["0", "336", "1,234,567"].map(wholeNumberIn)).toEqual([0, 336, 1_234_567]);
  for (const typed of ["336,5", "0,500", "1,00", "1234,567", ",1", "1,", "", null]) {
    expect(wholeNumberIn(typed), String(typed)).toBeUndefined();
  }
});
