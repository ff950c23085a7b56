import { createHash } from "node:crypto";
import { hasConformanceData, readConformanceJson } from "@quorate/testkit";
import { expect, test } from "vitest";
import { fromHex, merkleProofs, merkleRoot, toHex, verifyMerkleProof } from "../src/index.ts";

// The recursive definitions of RFC 6962, section 2.1.
const digest = (...pieces) => createHash("sha256").update(Buffer.concat(pieces)).digest();

function halves(leaves) {
  const split = 2 ** Math.ceil(Math.log2(leaves.length) - 1);
  return [leaves.slice(0, split), leaves.slice(split)];
}

function treeHash(leaves) {
  if (leaves.length === 0) return digest();
  if (leaves.length === 1) return digest(Buffer.of(0), leaves[0]);
  return digest(Buffer.of(1), ...halves(leaves).map(treeHash));
}

function auditPath(index, leaves) {
  if (leaves.length === 1) return [];
  const [left, right] = halves(leaves);
  return index < left.length
    ? [...auditPath(index, left), treeHash(right)]
    : [...auditPath(index - left.length, right), treeHash(left)];
}

const leavesOf = (count) => Array.from({ length: count }, (_, n) => new Uint8Array(n).fill(n));

test.skipIf(!hasConformanceData)("the published roots", () => {
  const vectors = readConformanceJson("vectors/merkle.json");
  expect(vectors).toHaveLength(5);
  for (const { leaves, root } of vectors) expect(toHex(merkleRoot(leaves.map(fromHex)))).toBe(root);
});

test("roots and proofs of up to 40 leaves follow the RFC's definition", () => {
  for (let total = 0; total <= 40; total++) {
    const leaves = leavesOf(total);
    const { root, proofs } = merkleProofs(leaves);
    expect(toHex(merkleRoot(leaves))).toBe(toHex(treeHash(leaves)));
    expect(toHex(root)).toBe(toHex(treeHash(leaves)));
    for (const [index, leaf] of leaves.entries()) {
      expect(proofs[index].aunts.map(toHex)).toEqual(auditPath(index, leaves).map(toHex));
      expect(verifyMerkleProof(root, leaf, proofs[index])).toBe(true);
    }
  }
});

test("leaves as large as a block part, and larger, hash alike", () => {
  const leaves = [65_537, 65_536, 65_535, 32, 200_000].map((n) => new Uint8Array(n).fill(n % 251));
  expect(toHex(merkleRoot(leaves))).toBe(toHex(treeHash(leaves)));
});

const leaves = leavesOf(7);
const { root, proofs } = merkleProofs(leaves);
const { aunts } = proofs[2];

test.each([
  ["another index", { index: 3 }],
  ["a negative index", { index: -2 }],
  ["an index past the end", { index: 10 }],
  ["a fractional index", { index: 2.5 }],
  ["a smaller tree", { total: 4 }],
  ["an endless tree", { total: Number.POSITIVE_INFINITY }],
  ["another leaf hash", { leafHash: proofs[3].leafHash }],
  ["a missing aunt", { aunts: aunts.slice(0, -1) }],
  ["an extra aunt", { aunts: [...aunts, root] }],
  ["aunts out of order", { aunts: aunts.toReversed() }],
  ["a short aunt", { aunts: aunts.with(0, aunts[0].subarray(1)) }],
  ["a long aunt", { aunts: aunts.with(0, Uint8Array.of(...aunts[0], 0)) }],
])("a proof with %s is refused", (_, change) => {
  expect(verifyMerkleProof(root, leaves[2], { ...proofs[2], ...change })).toBe(false);
});

test("a proof holds for no other leaf or root, and an inner node is no leaf", () => {
  expect(verifyMerkleProof(root, leaves[3], proofs[2])).toBe(false);
  expect(verifyMerkleProof(merkleRoot(leavesOf(6)), leaves[2], proofs[2])).toBe(false);
  const children = Buffer.concat(halves(leaves).map(treeHash));
  const asLeaf = { total: 1, index: 0, leafHash: root, aunts: [] };
  expect(verifyMerkleProof(root, children, asLeaf)).toBe(false);
});
