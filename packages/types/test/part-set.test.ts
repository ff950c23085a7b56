import { concatBytes, equalBytes, merkleProofs } from "@quorate/crypto";
import { expect, test } from "vitest";
import { PART_BYTES, partSetHeaderOf, splitIntoParts, verifyPart } from "../src/index.ts";
import { refusal } from "./sample.ts";

const bytesOf = (length) => new Uint8Array(length).map((_, index) => index % 251);

test.each([
  [1, 1],
  [65_536, 1],
  [65_537, 2],
  [300_000, 5],
])("%i bytes make %i parts that verify and join again", (length, total) => {
  const bytes = bytesOf(length);
  const { header, parts } = splitIntoParts(bytes);
  expect(header).toEqual({ total, hash: partSetHeaderOf(bytes).hash });
  for (const part of parts) verifyPart(part, header);
  expect(equalBytes(concatBytes(parts.map((part) => part.bytes)), bytes)).toBe(true);
});

const { header, parts } = splitIntoParts(bytesOf(3 * PART_BYTES));

test.each([
  ["another part's bytes", { bytes: parts[1].bytes }, "wrong proof"],
  ["another part's index", { index: 1 }, "wrong proof"],
  ["another part's proof", { proof: parts[1].proof }, "wrong proof"],
  ["a proof for a larger set", { proof: { ...parts[0].proof, total: 4 } }, "wrong proof"],
  ["no proof", { proof: undefined }, "proof is missing"],
])("a part with %s is refused", (_, change, problem) => {
  expect(refusal(() => verifyPart({ ...parts[0], ...change }, header))).toContain(problem);
});

test("a set that was cut at other places is refused, although its proofs hold", () => {
  const pieces = [bytesOf(10), bytesOf(PART_BYTES + 1)];
  const { root, proofs } = merkleProofs(pieces);
  for (const [index, bytes] of pieces.entries()) {
    const part = { index, bytes, proof: proofs[index] };
    expect(refusal(() => verifyPart(part, { total: 2, hash: root }))).toContain("wrong size");
  }
});
