import fc from "fast-check";
import { expect, test } from "vitest";
import {
  concatBytes,
  merkleProofs,
  merkleRoot,
  merkleRootOfHashes,
  toHex,
  verifyMerkleProof,
} from "../src/index.ts";

const RUNS = { seed: 1, numRuns: 100 };

// Lengths on both sides of a hash's, and of an inner node's.
const leaf = fc.uint8Array({ maxLength: 70, size: "max" });
const leaves = fc.uniqueArray(leaf, { minLength: 1, maxLength: 70, size: "max", selector: toHex });

function flipped(bytes, bit) {
  const index = (bit >>> 3) % bytes.length;
  return bytes.with(index, bytes[index] ^ (1 << (bit & 7)));
}

test("a proof holds for its own leaf at its own index, and for no other", () => {
  fc.assert(
    fc.property(leaves, fc.nat(), (list, pick) => {
      const { root, proofs } = merkleProofs(list);
      const index = pick % list.length;
      const proof = proofs[index];
      const only = list.map((_, other) => other === index);
      expect(root).toEqual(merkleRoot(list));
      expect(list.map((other) => verifyMerkleProof(root, other, proof))).toEqual(only);
      expect(
        list.map((_, other) => verifyMerkleProof(root, list[index], { ...proof, index: other })),
      ).toEqual(only);
    }),
    RUNS,
  );
});

test("one flipped bit in the root, the leaf's hash or any aunt breaks a proof", () => {
  fc.assert(
    fc.property(leaves, fc.nat(), fc.nat(255), (list, pick, bit) => {
      const { root, proofs } = merkleProofs(list);
      const proof = proofs[pick % list.length];
      const holds = (change, top = root) =>
        verifyMerkleProof(top, list[proof.index], { ...proof, ...change });
      expect(holds({})).toBe(true);
      expect(holds({}, flipped(root, bit))).toBe(false);
      expect(holds({ leafHash: flipped(proof.leafHash, bit) })).toBe(false);
      for (const [level, aunt] of proof.aunts.entries()) {
        expect(holds({ aunts: proof.aunts.with(level, flipped(aunt, bit)) })).toBe(false);
      }
    }),
    RUNS,
  );
});

test("dropping, repeating, extending or moving a leaf changes the root", () => {
  fc.assert(
    fc.property(leaves, fc.nat(), (list, pick) => {
      const index = pick % list.length;
      const lists = [
        list,
        list.toSpliced(index, 1),
        [...list, list.at(-1)],
        list.with(index, Uint8Array.of(...list[index], 0)),
        ...(index > 0 ? [list.with(0, list[index]).with(index, list[0])] : []),
      ];
      expect(new Set(lists.map((each) => toHex(merkleRoot(each)))).size).toBe(lists.length);
    }),
    RUNS,
  );
});

test("the shortcuts for packed hashes and for repeated leaves give the plain root", () => {
  const hashes = [1, 2, 3].map((byte) => new Uint8Array(32).fill(byte));
  const picks = fc.array(fc.constantFrom(hashes[0], hashes[0], hashes[0], ...hashes), {
    maxLength: 70,
    size: "max",
  });
  fc.assert(
    fc.property(picks, (picked) => {
      const plain = toHex(merkleProofs(picked.map((hash) => hash.slice())).root);
      expect(toHex(merkleRoot(picked))).toBe(plain);
      expect(toHex(merkleRootOfHashes(concatBytes(picked)))).toBe(plain);
    }),
    RUNS,
  );
});
