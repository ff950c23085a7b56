import { CommitmentProof } from "@quorate/proto/ics23";
import { hasConformanceData, readConformanceJson } from "@quorate/testkit";
import { describe, expect, test } from "vitest";
import { fromHex, provedValue, toHex } from "../src/index.ts";

const SPECS = { iavl: "iavl", tendermint: "simple", smt: "smt" };

function vector(folder, name) {
  const { key, value, root, proof } = readConformanceJson("ics23", folder, `${name}.json`);
  const expected = name.startsWith("exist") ? value.toUpperCase() : "absent";
  return { key: fromHex(key), root: fromHex(root), bytes: fromHex(proof), expected };
}

function verdict(proof, spec, root, key) {
  try {
    const value = provedValue(
      proof instanceof Uint8Array ? CommitmentProof.decode(proof) : proof,
      spec,
      root,
      key,
    );
    return value ? toHex(value) : "absent";
  } catch {
    return "refused";
  }
}

const flipped = (bytes, at) =>
  Uint8Array.from(bytes, (byte, index) => (index === at ? byte ^ 1 : byte));

/** Each byte changed in turn, except where the decoder reads the very same proof. */
function alterations(bytes) {
  const reading = (each) => {
    try {
      return toHex(CommitmentProof.encode(CommitmentProof.decode(each)).finish());
    } catch {
      return "unreadable";
    }
  };
  const original = reading(bytes);
  return Array.from(bytes, (_, at) => flipped(bytes, at)).filter(
    (each) => reading(each) !== original,
  );
}

describe.skipIf(!hasConformanceData).each(Object.entries(SPECS))("%s", (folder, spec) => {
  const names = ["exist_left", "exist_middle", "nonexist_middle", "nonexist_right"];

  test.each(names)("%s verifies, and not with any byte changed or as another tree", (name) => {
    const { key, root, bytes, expected } = vector(folder, name);
    expect(verdict(bytes, spec, root, key)).toBe(expected);
    const verdicts = [
      verdict(bytes, spec, flipped(root, 0), key),
      verdict(bytes, spec, root, flipped(key, 0)),
      ...Object.values(SPECS).flatMap((other) =>
        other === spec ? [] : verdict(bytes, other, root, key),
      ),
      ...alterations(bytes).map((altered) => verdict(altered, spec, root, key)),
    ];
    expect(new Set(verdicts)).toEqual(new Set(["refused"]));
  });

  test("absence needs both neighbours, in their order, and is never of a neighbour", () => {
    const { key, root, bytes } = vector(folder, "nonexist_middle");
    const { left, right } = CommitmentProof.decode(bytes).proof.value;
    const absence = (of, sides) =>
      verdict({ proof: { $case: "nonexist", value: { key: of, ...sides } } }, spec, root, of);
    expect(absence(key, { left, right })).toBe("absent");
    for (const sides of [{ left }, { right }, {}, { left: right, right: left }]) {
      expect(absence(key, sides)).toBe("refused");
    }
    for (const present of [left, right])
      expect(absence(present.key, { left, right })).toBe("refused");
  });
});
