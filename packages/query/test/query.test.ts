import fc from "fast-check";
import { expect, test } from "vitest";
import { matches, parseQuery, QueryError } from "../src/index.ts";

const events = new Map([
  ["pay.from", ["ann", "bob"]],
  ["pay.amount", ["8stake", "6.50atom"]],
  ["pay.debt", ["-3"]],
  ["pay.huge", ["340282366920938463463374607431768211457"]],
  ["pay.day", ["2024-02-29"]],
  ["pay.at", ["2024-05-01T14:00:00.000000001+02:00"]],
  ["pay.note", ["a AND (b)", ""]],
  ["größe.wert-1", ["007"]],
  ["tx.hash", ["AB12"]],
]);

test.each([
  ["pay.from = 'ann' AND pay.from='bob'", true],
  ["pay.from = 'an'", false],
  ["pay.from CONTAINS 'an'", true],
  ["pay.note = 'a AND (b)' AND pay.note = ''", true],
  ["pay.amount = 8 AND pay.amount = 6.5 AND pay.amount = 8.", true],
  ["pay.amount > 8", false],
  ["pay.amount >= 8AND pay.amount < 6.51", true],
  ["pay.amount <= 6.49", false],
  ["pay.amount < 10", true],
  ["pay.debt < 1", false],
  ["pay.from > 0", false],
  ["pay.huge > 340282366920938463463374607431768211456", true],
  ["pay.huge = 340282366920938463463374607431768211456", false],
  ["größe.wert-1 = 7", true],
  ["größe.wert-1 = '7'", false],
  ["pay.day = DATE 2024-02-29 AND pay.day < DATE 2024-03-01", true],
  ["pay.day = TIME 2024-02-29T00:00:00Z", false],
  ["pay.at > TIME 2024-05-01T12:00:00Z AND pay.at < TIME 2024-05-01T07:00:01-05:00", true],
  ["pay.at = TIME 2024-05-01T12:00:00Z", false],
  ["pay.at > DATE 2020-01-01", false],
  ["pay.from EXISTS AND pay EXISTS", true],
  ["pay.to EXISTS OR pa EXISTS OR constructor EXISTS", false],
  ["tx.hash = 'ab12'", true],
  ["pay.from = 'ann' OR pay.to EXISTS AND pay.amount = 1", true],
  ["(pay.from = 'ann' OR pay.to EXISTS) AND pay.amount = 1", false],
  ["\tOR EXISTS OR((pay EXISTS))\n", true],
])("%s is %s", (query, expected) => {
  expect(matches(parseQuery(query), events)).toBe(expected);
});

test.each([
  ["", "offset 0: expected a key such as transfer.sender, got the end of the query"],
  ["a.b", "offset 3: expected =, <"],
  ["a.b != 1", "offset 4: expected =, <"],
  ["a.b = ann", `offset 6: expected 'text', a number, DATE or TIME, got "ann"`],
  ["a.b = -1", "offset 6"],
  ["a.b > 'x'", "offset 6: expected a number"],
  ["a.b > 8stake", "offset 7: expected AND, OR"],
  ["a.b CONTAINS 1", "offset 13: expected 'text'"],
  ["a.b = 'x", "offset 6: this quote is never closed"],
  ["a.b = 1 or a.b = 2", "offset 8: expected AND, OR"],
  ["a.b = 1 OR", "offset 10: expected a key"],
  ["a.b = 1 AND AND = 1", "offset 12: expected a key"],
  ["(a.b = 1", "offset 8: expected AND, OR or a closing parenthesis"],
  ["a.b = 1)", "offset 7"],
  ["a.b = DATE 2023-02-29", "offset 11: expected a date"],
  ["a.b = DATE 1899-12-31", "the years 1900 to 2999"],
  ["a.b = TIME 2024-05-01T12:00:00", "offset 11: expected a time"],
  ["(".repeat(100_000), "offset 512: maximum query length exceeded"],
])("refuses malformed query %#", (query, message) => {
  expect(() => parseQuery(query)).toThrow(message);
});

test("a query may be 512 bytes long", () => {
  expect(parseQuery(`a='${"é".repeat(254)}'`).kind).toBe("equals");
  expect(() => parseQuery(`ab='${"é".repeat(254)}'`)).toThrow("512 bytes");
});

test("any text parses, or fails at a position within it", () => {
  const words = "a.b ( ) AND OR = <= ' 1 . DATE TIME EXISTS CONTAINS 2024-05-01".split(" ");
  const pieces = fc.array(fc.oneof(fc.constantFrom(...words, " "), fc.string({ unit: "binary" })));
  fc.assert(
    fc.property(pieces, (parts) => {
      const text = parts.join("");
      try {
        return typeof matches(parseQuery(text), events) === "boolean";
      } catch (error) {
        return error instanceof QueryError && error.offset <= text.length;
      }
    }),
  );
});
