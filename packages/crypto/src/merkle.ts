// The Merkle tree of RFC 6962, whose prefixes keep a leaf from passing as an inner node.
import { equalBytes, NO_BYTES } from "./bytes.ts";
import { HASH_BYTES, sha256, sha256Key, writeKey } from "./hash.ts";

export interface MerkleProof {
  readonly total: number;
  readonly index: number;
  readonly leafHash: Uint8Array;
  /** The siblings on the way to the root, lowest first. */
  readonly aunts: readonly Uint8Array[];
}

/** Reused, because allocating costs more than hashing. It fits a block part. */
const scratch = new Uint8Array(1 + 65_536);
const innerInput = scratch.subarray(0, 1 + 2 * HASH_BYTES);
const hashLeafInput = scratch.subarray(0, 1 + HASH_BYTES);

function leafInput(length: number): Uint8Array {
  if (length === HASH_BYTES) return hashLeafInput;
  return length < scratch.length ? scratch.subarray(0, 1 + length) : new Uint8Array(1 + length);
}

function hashLeaf(leaf: Uint8Array): Uint8Array {
  const input = leafInput(leaf.length);
  input[0] = 0;
  input.set(leaf, 1);
  return sha256(input);
}

function hashInner(left: Uint8Array, right: Uint8Array): Uint8Array {
  innerInput[0] = 1;
  innerInput.set(left, 1);
  innerInput.set(right, 1 + HASH_BYTES);
  return sha256(innerInput);
}

/** Pairs neighbours. An odd node at the end rises unchanged, which gives the RFC's shape. */
function levelAbove(level: readonly Uint8Array[]): Uint8Array[] {
  const above: Uint8Array[] = [];
  for (let index = 0; index < level.length; index += 2) {
    const left = level[index] as Uint8Array;
    const right = level[index + 1];
    const isRepeat = left === level[index - 2] && right === level[index - 1];
    if (isRepeat) above.push(above.at(-1) as Uint8Array);
    else above.push(right ? hashInner(left, right) : left);
  }
  return above;
}

/** A run of one and the same leaf, such as most blocks' results are, is hashed once. */
export function merkleRoot(leaves: readonly Uint8Array[]): Uint8Array {
  let last = NO_BYTES;
  let level = leaves.map((leaf, index) => {
    if (index === 0 || leaf !== leaves[index - 1]) last = hashLeaf(leaf);
    return last;
  });
  while (level.length > 1) level = levelAbove(level);
  return level[0] ?? sha256(NO_BYTES);
}

/** For leaves that are hashes and lie end to end. Each level overwrites the one below it. */
export function merkleRootOfHashes(hashes: Uint8Array): Uint8Array {
  if (hashes.length === 0) return sha256(NO_BYTES);
  const first = innerInput.length;
  const work = new Uint8Array(first + hashes.length);
  const [leaf, pair] = [work.subarray(0, 1 + HASH_BYTES), work.subarray(0, first)];
  work.set(hashes, first);
  for (let at = first; at < work.length; at += HASH_BYTES) {
    work.copyWithin(1, at, at + HASH_BYTES);
    writeKey(sha256Key(leaf), work, at);
  }
  work[0] = 1;
  for (let end = work.length; end > first + HASH_BYTES; ) {
    let to = first;
    for (let at = first; at < end; at += 2 * HASH_BYTES, to += HASH_BYTES) {
      if (at + HASH_BYTES === end) {
        work.copyWithin(to, at, end);
      } else {
        work.copyWithin(1, at, at + 2 * HASH_BYTES);
        writeKey(sha256Key(pair), work, to);
      }
    }
    end = to;
  }
  return work.slice(first, first + HASH_BYTES);
}

export function merkleProofs(leaves: readonly Uint8Array[]): {
  root: Uint8Array;
  proofs: MerkleProof[];
} {
  let level = leaves.map(hashLeaf);
  const total = leaves.length;
  const proofs = level.map((leafHash, index) => {
    return { total, index, leafHash, aunts: [] as Uint8Array[] };
  });
  for (let depth = 0; level.length > 1; depth++) {
    for (const proof of proofs) {
      const sibling = level[(proof.index >>> depth) ^ 1];
      if (sibling) proof.aunts.push(sibling);
    }
    level = levelAbove(level);
  }
  return { root: level[0] ?? sha256(NO_BYTES), proofs };
}

/** The root does not fix `total`: a caller that relies on the index must know the total too. */
export function verifyMerkleProof(root: Uint8Array, leaf: Uint8Array, proof: MerkleProof): boolean {
  const { total, index, aunts } = proof;
  if (!Number.isSafeInteger(total) || !Number.isInteger(index)) return false;
  if (index < 0 || index >= total) return false;
  let node = hashLeaf(leaf);
  if (!equalBytes(node, proof.leafHash)) return false;

  let used = 0;
  let position = index;
  for (let width = total; width > 1; width = Math.ceil(width / 2)) {
    const isRight = position % 2 === 1;
    if (isRight || position + 1 < width) {
      const aunt = aunts[used++];
      if (aunt?.length !== HASH_BYTES) return false;
      node = isRight ? hashInner(aunt, node) : hashInner(node, aunt);
    }
    position = Math.floor(position / 2);
  }
  return used === aunts.length && equalBytes(node, root);
}
