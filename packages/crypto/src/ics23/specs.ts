// The three trees of ICS-23. The standard describes a node by bounds on its padding, and its known
// forgeries hid bytes within those bounds. Here a node has exactly one reading, or is refused.
import { HashOp, type InnerOp, type LeafOp, LengthOp } from "@quorate/proto/ics23";
import { concatBytes, NO_BYTES } from "../bytes.ts";
import { HASH_BYTES, sha256 } from "../hash.ts";

export type ProofSpecName = "iavl" | "simple" | "smt";

/** A step from a node to its parent. */
export interface Fork {
  /** Which child the node is. */
  readonly side: "left" | "right";
  readonly sibling: Uint8Array;
}

export interface ProofSpec {
  readonly maxDepth: number;
  readonly emptyRoot: () => Uint8Array;
  /** Whether a subtree without leaves may stand as a child, with the hash of the empty tree. */
  readonly hasEmptyChildren: boolean;
  /** What the leaves are ordered by. */
  sortKey(key: Uint8Array): Uint8Array;
  /** Undefined unless the tree has such leaves. */
  leafPreimage(op: LeafOp, key: Uint8Array, value: Uint8Array): Uint8Array | undefined;
  /** Undefined unless the tree has such nodes. A leaf's parent is at level 1. */
  fork(op: InnerOp, level: number): Fork | undefined;
}

const LEAF_MARK = 0;
const INNER_MARK = 1;
const MAX_VARINT_BYTES = 10;
/** IAVL's integers are zigzag varints, in which 1 is written as 2. */
const ZIGZAG_ONE = 2;

const zeros = (): Uint8Array => new Uint8Array(HASH_BYTES);

function withLength(bytes: Uint8Array): Uint8Array {
  const varint: number[] = [];
  let rest = bytes.length;
  for (; rest > 127; rest >>>= 7) varint.push(128 | (rest & 127));
  return concatBytes([Uint8Array.of(...varint, rest), bytes]);
}

/** What follows `count` zigzag varints, if none is negative. */
function afterNaturals(bytes: Uint8Array, count: number): Uint8Array | undefined {
  if (count === 0) return bytes;
  const last = bytes.subarray(0, MAX_VARINT_BYTES).findIndex((byte) => byte < 128);
  if (last < 0 || (bytes[0] as number) % 2 === 1) return undefined;
  return afterNaturals(bytes.subarray(last + 1), count - 1);
}

function hasOps(op: LeafOp, prehashKey: HashOp, length: LengthOp): boolean {
  const hashesValue = op.hash === HashOp.SHA256 && op.prehashValue === HashOp.SHA256;
  return hashesValue && op.prehashKey === prehashKey && op.length === length;
}

function measuredLeaf(op: LeafOp, key: Uint8Array, value: Uint8Array): Uint8Array | undefined {
  if (!hasOps(op, HashOp.NO_HASH, LengthOp.VAR_PROTO)) return undefined;
  return concatBytes([op.prefix, withLength(key), withLength(sha256(value))]);
}

/** A longer prefix could swallow the start of a real key, and leave its end to pass as a key. */
function isBareLeaf({ prefix }: LeafOp): boolean {
  return prefix.length === 1 && prefix[0] === LEAF_MARK;
}

/** The mark, the left hash and the right hash. */
function plainFork({ prefix, suffix }: InnerOp): Fork | undefined {
  if (prefix[0] !== INNER_MARK || prefix.length + suffix.length !== 1 + HASH_BYTES)
    return undefined;
  if (prefix.length === 1) return { side: "left", sibling: suffix };
  return suffix.length === 0 ? { side: "right", sibling: prefix.subarray(1) } : undefined;
}

/** Height, size and version, and then each child's hash after its length. */
function iavlFork({ prefix, suffix }: InnerOp, level: number): Fork | undefined {
  const rest = afterNaturals(prefix, 3);
  // No balanced tree is 64 high, so a height takes one byte.
  const height = (prefix[0] ?? 0) / ZIGZAG_ONE;
  if (rest?.[0] !== HASH_BYTES || height < level || height >= 64) return undefined;
  if (rest.length === 1 && suffix.length === 1 + HASH_BYTES && suffix[0] === HASH_BYTES) {
    return { side: "left", sibling: suffix.subarray(1) };
  }
  const isRight = rest.length === 2 + HASH_BYTES && rest.at(-1) === HASH_BYTES;
  if (!isRight || suffix.length > 0) return undefined;
  return { side: "right", sibling: rest.subarray(1, -1) };
}

export const PROOF_SPECS: Readonly<Record<ProofSpecName, ProofSpec>> = {
  iavl: {
    maxDepth: 63,
    emptyRoot: () => sha256(NO_BYTES),
    hasEmptyChildren: false,
    sortKey: (key) => key,
    leafPreimage(op, key, value) {
      const [height, size] = op.prefix;
      const isLeaf = height === 0 && size === ZIGZAG_ONE;
      if (!isLeaf || afterNaturals(op.prefix, 3)?.length !== 0) return undefined;
      return measuredLeaf(op, key, value);
    },
    fork: iavlFork,
  },
  simple: {
    maxDepth: 128,
    emptyRoot: zeros,
    hasEmptyChildren: false,
    sortKey: (key) => key,
    leafPreimage: (op, key, value) => (isBareLeaf(op) ? measuredLeaf(op, key, value) : undefined),
    fork: plainFork,
  },
  smt: {
    maxDepth: 8 * HASH_BYTES,
    emptyRoot: zeros,
    hasEmptyChildren: true,
    sortKey: (key) => sha256(key),
    leafPreimage(op, key, value) {
      if (!isBareLeaf(op) || !hasOps(op, HashOp.SHA256, LengthOp.NO_PREFIX)) return undefined;
      return concatBytes([op.prefix, sha256(key), sha256(value)]);
    },
    fork: plainFork,
  },
};
