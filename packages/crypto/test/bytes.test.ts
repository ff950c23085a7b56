import fc from "fast-check";
import { expect, test } from "vitest";
import { compareBytes, equalBytes, fromHex, mapKey, toHex } from "../src/index.ts";
import { platform as node } from "../src/platform/node.ts";
import { platform as portable } from "../src/platform/portable.ts";

test("both platforms hash and encode alike, also a view into a larger buffer", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 200 }), (whole) => {
      const bytes = whole.subarray(1, -1);
      expect(node.sha256(bytes)).toEqual(portable.sha256(bytes));
      expect(node.toLowerHex(bytes)).toBe(portable.toLowerHex(bytes));
      expect(node.fromBase64(portable.toBase64(bytes))).toEqual(bytes);
      expect(portable.fromBase64(node.toBase64(bytes))).toEqual(bytes);
      expect(fromHex(toHex(bytes))).toEqual(bytes);
    }),
    { seed: 1 },
  );
});

test.each(["QQ", "QQ=", "Q Q==", "-_-_", "QQ==QQ==", "é==="])("%j is not base64", (text) => {
  expect(() => node.fromBase64(text)).toThrow();
  expect(() => portable.fromBase64(text)).toThrow();
});

test.each(["A", "0x00", "GG", " 00 "])("%j is not hex", (text) => {
  expect(() => fromHex(text)).toThrow();
});

test("bytes compare as Buffer compares them, and only equal bytes share a map key", () => {
  const short = fc.array(fc.constantFrom(0, 128, 255), { maxLength: 2 });
  const bytes = short.map((values) => Uint8Array.from(values));
  fc.assert(
    fc.property(bytes, bytes, (a, b) => {
      expect(Math.sign(compareBytes(a, b))).toBe(Buffer.compare(a, b));
      expect(equalBytes(a, b)).toBe(Buffer.compare(a, b) === 0);
      expect(mapKey(a) === mapKey(b)).toBe(Buffer.compare(a, b) === 0);
    }),
    { seed: 1 },
  );
});
